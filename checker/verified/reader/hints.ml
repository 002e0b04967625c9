(* Hints for a design in BTOR2, for a flat model, and for a formula of CTL that is LTL in disguise. The checker tests them. *)

open Verified

let rec of_unary n sum = match n with O -> sum | S n -> of_unary n (sum + 1)

(* The inputs and states take the nodes that are no gates, in order. *)
let wiring design netlist atoms =
  let leaves = List.concat (List.mapi (fun i (kind, _) -> if kind = "gate" then [] else [ i + 1 ]) atoms) |> Array.of_list in
  let firsts = Hashtbl.create 64 in
  let take taken = function
    | n, EFree w when taken < Array.length leaves ->
        Hashtbl.replace firsts (Numbers.to_int n) leaves.(taken);
        of_unary w taken
    | _ -> taken
  in
  ignore (List.fold_left take 0 design.word_lines);
  { listed_gates = netlist.gates; first_bit = (fun n -> Numbers.of_int (Option.value (Hashtbl.find_opt firsts (Numbers.to_int n)) ~default:1)) }

let flat its_netlist nodes =
  let by_line = Hashtbl.of_seq (List.to_seq nodes) in
  { its_netlist; nodes_of = (fun n -> Option.value (Hashtbl.find_opt by_line (Numbers.to_int n)) ~default:[]) }

type witness = State | Path | Tree

(* As `formats/src/system/linear.rs`, which makes the same subformulas in the same order. *)
let disguise subformulas =
  let made = Vector.create () and positions = Hashtbl.create 64 and found = Hashtbl.create 64 in
  let add o =
    let key = Marshal.to_string o [ No_sharing ] in
    if not (Hashtbl.mem positions key) then (Vector.push made o; Hashtbl.add positions key (Numbers.of_int made.length));
    Hashtbl.find positions key
  in
  let negated f = match made.items.(Numbers.to_int f - 1) with ONot g -> g | ONow s -> add (ONow (opposite s)) | _ -> add (ONot f) in
  let find n =
    match Hashtbl.find_opt found (Numbers.to_int n) with
    | Some own -> own
    | None -> raise (Sys_error "the export uses a subformula that it does not define")
  in
  let twin f = fst (find f) and shows value f = (if value then fst else snd) (snd (find f)) in
  let along first last = if shows true first = State then (max Path last, Tree) else (Tree, Tree) in
  let copy = function
    | KHere s -> (add (ONow s), (State, State))
    | KNot f -> (negated (twin f), (shows false f, shows true f))
    | KAnd (f, g) ->
        let both = if min (shows true f) (shows true g) = State then max (shows true f) (shows true g) else Tree in
        (add (OAnd (twin f, twin g)), (both, max (shows false f) (shows false g)))
    | KNext f -> (add (ONext (twin f)), (max Path (shows true f), Tree))
    | KUntil (f, g) -> (add (OUntil (twin f, twin g)), along f (shows true g))
    | KAlways f ->
        let always = negated (add (ONow (Constant false))) in
        (negated (add (OUntil (always, negated (twin f)))), along f Path)
  in
  List.iter (fun (n, k) -> Hashtbl.replace found (Numbers.to_int n) (copy k)) subformulas;
  { linear_subformulas = List.mapi (fun i o -> (Numbers.of_int (i + 1), o)) (Vector.to_list made);
    twin; said_boolean = (fun f -> shows true f = State); said_shown = (fun f value -> shows value f <> Tree) }
