# make paper: the paper's tables and its data figures, computed anew in paper-output/.

PLOT_FORMAT = pdf
as_published = --circuit published
.PHONY: paper
paper: all
	$(MKDIR_P) paper-output
	./qiss-estimate --table encoding $(as_published) --format latex -o paper-output/table1.tex
	./qiss-estimate --paper 2 --format latex -o paper-output/table2.tex
	./qiss-verify $(as_published) --no-cost --list --format latex -o paper-output/table3.tex
	./qiss-estimate --paper 4 --format latex -o paper-output/table4.tex
	./qiss-estimate --paper 5 --format latex -o paper-output/table5.tex
	./qiss-simulate $(as_published) --no-cost --shots 1000 --format csv \
		-o paper-output/figure3.csv --plot paper-output/figure3.$(PLOT_FORMAT)
	./qiss-simulate $(as_published) --no-cost --shots 1000 --days 2 --rotations 2 --format csv \
		-o paper-output/figure4.csv --plot paper-output/figure4.$(PLOT_FORMAT)
	for cost in 20 18 16 14 12; do \
		./qiss-simulate $(as_published) --max-cost $$cost --shots 1000 --format csv \
			-o paper-output/figure5-$$cost.csv \
			--plot paper-output/figure5-$$cost.$(PLOT_FORMAT) || exit; \
	done
	./qiss-simulate $(as_published) --days 3 --gas --runs 10000 --max-cost 60 --max-rotations 128 \
		--format csv -o paper-output/figure6.csv --plot paper-output/figure6.$(PLOT_FORMAT)
