(* From OCaml's numbers to Coq's. This file is trusted. *)

open Verified

(* Each small number is made once, since a copy for each use would be most of the memory. *)
let made = ref [| XH; XH |]

let rec positive n =
  let make n = if n mod 2 = 0 then XO (positive (n / 2)) else XI (positive (n / 2)) in
  if n < 1 then failwith "not positive"
  else if n < Array.length !made then !made.(n)
  else if n >= 1 lsl 22 then make n
  else (
    let size = Array.length !made in
    made := Array.append !made (Array.init size (fun i -> make (size + i)));
    positive n)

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

(* Up to 2^64 - 1. *)
let natural word =
  let rec bits n = if n = 1L then XH else let rest = bits (Int64.shift_right_logical n 1) in if Int64.logand n 1L = 0L then XO rest else XI rest in
  match Int64.of_string ("0u" ^ word) with 0L -> N0 | n -> Npos (bits n)
