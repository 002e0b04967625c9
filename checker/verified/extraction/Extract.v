(** * Extraction to OCaml

    Booleans, options, pairs, sums and lists become OCaml's own. Keys, marks and dense tables become those of
    [machine.ml]. All other numbers stay Coq's, so none overflows. This file is trusted. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Cpdl Require Import Keys Check Questions Halves.
From Cpdl Require Dense.

(** OCaml has no [hidden], so code that builds or opens one of these in any other way does not compile. *)
Extract Inductive key => "int" ["hidden"] "hidden".
Extract Inductive marking => "int" ["hidden"] "hidden".
Extract Inductive Dense.table => "Machine.table" ["hidden"] "hidden".

Extract Constant key_of => "
  let rec from low bit = function
    | XH -> low + bit | XO n -> from low (Machine.even_key bit) n | XI n -> from (low + bit) (Machine.even_key bit) n in
  fun n -> from 0 1 n".
Extract Inlined Constant key_eqb => "Int.equal".
Extract Constant key_leb => "fun (j : int) k -> j <= k".
Extract Inlined Constant even_key => "Machine.even_key".
Extract Inlined Constant odd_key => "Machine.odd_key".
Extract Inlined Constant unmarked_keys => "Machine.unmarked_keys".
Extract Inlined Constant mark_key => "Machine.mark_key".
Extract Inlined Constant is_marked => "Machine.is_marked".
Extract Inlined Constant Dense.blank => "Machine.blank".
Extract Inlined Constant Dense.get => "Machine.get".
Extract Inlined Constant Dense.put => "Machine.put".

Extraction "verified.ml" check check_system check_design check_ctl check_ontology check_flat.
