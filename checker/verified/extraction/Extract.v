(** * Extraction to OCaml

    Only Booleans, options, pairs, sums and lists become OCaml's own. Numbers stay Coq's, so none overflows. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Cpdl Require Import Check Questions Halves.

Extraction "verified.ml" check check_system check_design check_ctl check_ontology check_flat.
