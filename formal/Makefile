# `make` builds every proof.

PROJECT := $(shell cat _CoqProject)
SOURCES := $(wildcard *.v */*.v)

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob $(PROJECT) $<

.depend: $(SOURCES)
	@coqdep $(PROJECT) $^ > $@

clean:
	rm -rf .depend $(wildcard *.vo* */*.vo* .*.aux */.*.aux .*.cache)

include .depend
