(* Declares the terms that the checker's [translate] will look for. That function would do the same
   on a growing store, but it keeps the formulas in a trie, which costs several times as much. *)

open Verified

let undefined () = raise (Sys_error "the export uses a formula, a program or a state that it does not define")
let defined = function Some found -> found | None -> undefined ()

let declare store listing =
  let terms = Store.growing store and formulas = ref Machine.blank and programs = ref Empty in
  let of_name n = defined (Machine.get !formulas (key_of n)) in
  (* The rarer kinds go to the checker's own function, with their one operand under the name 1. *)
  let scope operand = { formulas = Machine.put Machine.blank 1 operand; programs = !programs } in
  let formula = function
    | FNot f -> Some (neg (of_name f))
    | FAnd fs -> all_of terms (List.map of_name fs)
    | FOr fs -> any_of terms (List.map of_name fs)
    | FImplies (f, g) -> any_of terms [ neg (of_name f); of_name g ]
    | FIff (f, g) ->
        let f = of_name f and g = of_name g in
        let there = defined (any_of terms [ neg f; g ]) in
        all_of terms [ there; defined (any_of terms [ neg g; f ]) ]
    | FAtom a -> term terms (TAtom a)
    | FBox (p, f) -> translate_formula terms (scope (of_name f)) (FBox (p, XH))
    | FDiamond (p, f) -> translate_formula terms (scope (of_name f)) (FDiamond (p, XH))
    | FAtLeast (n, s, f) -> translate_formula terms (scope (of_name f)) (FAtLeast (n, s, XH))
    | (FTop | FBottom | FLoop _ | FOverlap _) as leaf -> translate_formula terms (scope truth) leaf
  in
  let program = function PTest f -> translate_program (scope (of_name f)) (PTest XH) | p -> translate_program (scope truth) p in
  let add = function
    | Formula (n, f) -> formulas := Machine.put !formulas (key_of n) (defined (formula f))
    | Program (n, p) -> programs := put !programs n (defined (program p))
  in
  List.iter add listing.definitions;
  List.iter (List.iter (fun f -> ignore (of_name f))) [ listing.listed_globals; listing.listed_locals; Option.to_list listing.listed_conjecture ];
  List.iter (fun (p, _) -> ignore (defined (get !programs p))) listing.listed_inclusions
