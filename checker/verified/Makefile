# Checks the proofs, and builds cpdl-verified from them. Needs Coq 8.16, OCaml, dune and a C compiler.

BUILT = _build/default

.PHONY: cpdl-verified clean

cpdl-verified:
	rm -f $@
	dune build --root . --profile release @theories/all program/main.exe
	coqc -q -noglob -R $(BUILT)/theories Cpdl -o _build/Audit.vo audit/Audit.v > _build/assumptions.txt
	diff audit/expected.txt _build/assumptions.txt
	install -m 755 $(BUILT)/program/main.exe $@

clean:
	rm -rf _build cpdl-verified
