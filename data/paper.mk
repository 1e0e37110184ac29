# make paper: the paper's tables and its data figures, computed anew in paper-output/,
# and an example article.

PLOT_FORMAT = pdf
as_published = --circuit published

# Each table takes the paper's number. Of a report, only the first table is the paper's. That
# may stand twice, for a wide and a narrow page, between \ifdim and \fi.
paper_table = ./$(2) --label tab:qiss-paper-$(1) -o paper-output/table$(1).tex && sed -i \
	-e '2s/$$/\n\\setcounter{table}{'$$(($(1) - 1))'}/' \
	-e '/^\\fi$$/q' -e '/^\\ifdim/,$$b' -e '/^\\end{table\*\?}/q' paper-output/table$(1).tex
.PHONY: paper article
paper: article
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

# make article: data/article.tex around the tools' unedited output. It needs pdflatex with revtex4-2
# and quantikz, and fails if anything does not fit the page.

EXTRA_DIST += data/article.tex
article = paper-output/article
article_plot = --plot-size 3.4x2.4in --plot-title '' --format csv -o $(article)-$(1).csv \
	--plot $(article)-$(1).pdf
article: all
	$(MKDIR_P) paper-output
	./qiss-export --days 280 --part oracle --format quantikz -o $(article)-oracle.tex
	./qiss-export --days 280 --component 'MAX(0,B)' --format quantikz -o $(article)-component.tex
	./qiss-estimate --days 280 --decompose --label tab:headline -o $(article)-headline.tex
	./qiss-estimate --days 280 --circuit all --clifford-t --label tab:circuits \
		-o $(article)-circuits.tex
	./qiss-estimate --days 280 --encoding all --search --physical gate_ns_e4 --label tab:encodings \
		-o $(article)-encodings.tex
	./qiss-estimate --days 280 --clifford-t $(call article_plot,flame)
	./qiss-estimate --days 280 --max-qubits 1250..8000:250 --clifford-t $(call article_plot,qubits)
	./qiss-estimate --days 5..60:5 --circuit toffoli --search --physical gate_ns_e4 \
		$(call article_plot,break-even)
	cp -f $(srcdir)/data/article.tex paper-output/
	cd paper-output && for pass in 1 2; do \
		pdflatex -halt-on-error -interaction=nonstopmode article.tex >/dev/null || \
			{ tail -n 30 article.log; exit 1; }; \
	done
	! grep -E -A 2 'Overfull|Float too large|float is stuck|undefined references' $(article).log
