# make          all proofs but those for k = 4, and the assumptions of each theorem
# make k4       those too
# make checker  only what `python -m checker verify --coq` needs

PYTHON ?= python3
CERTIFICATES ?= ../reports/certificates

STEP := PYTHONPATH=.. $(PYTHON) -S -m checker.coq
PROJECT := $(shell cat _CoqProject)
SOURCES := $(sort $(filter-out Generated/% ResultsK4.v,$(wildcard *.v */*.v)))
CHECKER := Certificate/Check.vo Certificate/Decode.vo

# Only what speaks of probabilities may assume the axioms of the real numbers.
REALS := conjecture_6_1 $(wildcard Conjecture/*.v) Sanity/Coin.v Sanity/Randomized.v

.PHONY: all k4 checker clean
.DELETE_ON_ERROR:

all: Generated/assumptions.txt
	@cat $<

k4: all Generated/assumptions-k4.txt
	@cat Generated/assumptions-k4.txt

checker: $(CHECKER)

%.vo: %.v
	coqc -q -noglob $(PROJECT) $<

Generated/assumptions.txt: $(SOURCES:.v=.vo) Makefile
	@$(STEP) audit $(SOURCES) --reals $(REALS) > $@

Generated/assumptions-k4.txt: ResultsK4.vo Makefile
	@$(STEP) audit ResultsK4.v > $@

# A source may require Generated.a_b, which is made from the certificate a-b.json.
generated_for = $(shell grep -ohE '\b[ep]jr_(full|cand)_k[0-9]\w+' $(1) | sort -u)
certificate = $(or $(firstword $(wildcard $(foreach folder,Sanity $(CERTIFICATES)/k*,\
	$(folder)/$(subst _,-,$(1)).json*))),$(subst _,-,$(1)).json)

.SECONDEXPANSION:
.PRECIOUS: Generated/%.v

Generated/%.v: $$(call certificate,$$*) $(wildcard ../checker/coq/*.py)
	$(STEP) translate $< $@

USERS := Results ResultsK4 Sanity/Sizes
$(USERS:=.vo): %.vo: $$(addprefix Generated/,$$(addsuffix .vo,$$(call generated_for,$$*.v)))

$(patsubst %,Generated/%.vo,$(call generated_for,$(USERS:=.v))): %.vo: %.v $(CHECKER)
	coqc -q -noglob $(PROJECT) $<

# coqdep would warn about the generated files that do not exist yet.
.depend: $(SOURCES)
	@coqdep $(PROJECT) $^ > $@ 2> /dev/null

clean:
	rm -rf Generated .depend $(wildcard *.vo* */*.vo* .*.aux */.*.aux .*.cache)

include .depend
