(* A netlist that grows as a `System` in Rust does, so that its nodes get the same numbers and names. Signals are AIGER's literals. *)

open Verified

type t = {
  names : string Vector.t;  (** By node, from 1. *)
  taken : (string, unit) Hashtbl.t;
  shared : (int * int, int) Hashtbl.t;
  added : gate Vector.t;
  mutable input_count : int;
  mutable latch_count : int;
}

let literal = function Constant b -> Bool.to_int b | Plain n -> 2 * Numbers.to_int n | Negated n -> (2 * Numbers.to_int n) + 1
let signal l = if l < 2 then Constant (l = 1) else if l land 1 = 0 then Plain (Numbers.of_int (l / 2)) else Negated (Numbers.of_int (l / 2))
let inverse l = l lxor 1

let create netlist atoms =
  let c =
    { names = Vector.create (); taken = Hashtbl.create 1024; shared = Hashtbl.create 1024; added = Vector.create ();
      input_count = List.length netlist.inputs; latch_count = List.length netlist.latches }
  in
  List.iter (fun (_, name) -> Vector.push c.names name; Hashtbl.replace c.taken name ()) atoms;
  List.iter (fun g -> Hashtbl.replace c.shared (literal g.left_operand, literal g.right_operand) (literal (Plain g.output))) netlist.gates;
  c

let rec node c name =
  if Hashtbl.mem c.taken name then node c (name ^ "_") else (Vector.push c.names name; 2 * c.names.length)

let input c = c.input_count <- c.input_count + 1; node c (Printf.sprintf "i%d" (c.input_count - 1))
let latch c = c.latch_count <- c.latch_count + 1; node c (Printf.sprintf "l%d" (c.latch_count - 1))

let both c one other =
  let low = Int.min one other and high = Int.max one other in
  if low = 0 || low = inverse high then 0
  else if low = 1 || low = high then high
  else
    match Hashtbl.find_opt c.shared (low, high) with
    | Some gate -> gate
    | None ->
        let gate = node c (Printf.sprintf "g%d" (2 * (c.names.length + 1))) in
        Hashtbl.add c.shared (low, high) gate;
        Vector.push c.added { output = Numbers.of_int (gate / 2); left_operand = signal low; right_operand = signal high };
        gate

let either c one other = inverse (both c (inverse one) (inverse other))
let any c = List.fold_left (either c) 0

(* Where the condition holds and the choice does, and where it holds and the choice does not. *)
let split c condition choice =
  let first = both c condition choice in
  (first, both c condition (inverse choice))

let differs c one other =
  let first = both c one (inverse other) in
  either c first (both c (inverse one) other)
