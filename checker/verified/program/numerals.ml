(* From OCaml's numbers to Coq's. This file is trusted. *)

open Verified

let rec positive n =
  if n < 1 then failwith "not positive"
  else if n = 1 then XH
  else if n mod 2 = 0 then XO (positive (n / 2))
  else XI (positive (n / 2))

let name word = positive (int_of_string word)

(* A literal of AIGER. *)
let signal = function
  | 0 -> Constant false
  | 1 -> Constant true
  | literal -> if literal mod 2 = 0 then Plain (positive (literal / 2)) else Negated (positive (literal / 2))

(* Coq counts cycles and bits in unary. *)
let max_unary = 1 lsl 24

let unary n =
  let rec count n sum = if n = 0 then sum else count (n - 1) (S sum) in
  if n < 0 then failwith "negative" else if n > max_unary then raise Out_of_memory else count n O
