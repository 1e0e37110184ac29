# make paper: the paper's tables and its data figures, computed anew in paper-output/.

PLOT_FORMAT = pdf
as_published = --circuit published

# Each table takes the paper's number. Of a report, only the first table is the paper's.
paper_table = ./$(2) --label tab:qiss-paper-$(1) -o paper-output/table$(1).tex && sed -i \
	-e '3s/^/\\setcounter{table}{'$$(($(1) - 1))'}\n/' \
	-e '/^\\end{table\*\?}/q' paper-output/table$(1).tex
.PHONY: paper
paper: all
	$(MKDIR_P) paper-output
	$(call paper_table,1,qiss-estimate --table encoding $(as_published))
	$(call paper_table,2,qiss-estimate --paper 2)
	$(call paper_table,3,qiss-verify $(as_published) --no-cost --list)
	$(call paper_table,4,qiss-estimate --paper 4)
	$(call paper_table,5,qiss-estimate --paper 5)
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
	./qiss-solve --days 365 --by-volume -o paper-output/figure7.csv \
		--plot paper-output/figure7.$(PLOT_FORMAT)
