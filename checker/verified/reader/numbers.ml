(* Coq's numbers, and the keys of worlds. *)

open Verified

let rec add_bits sum bit = function XH -> sum + bit | XO p -> add_bits sum (2 * bit) p | XI p -> add_bits (sum + bit) (2 * bit) p
let to_int p = add_bits 0 1 p
let rec of_int n = if n <= 1 then XH else if n land 1 = 0 then XO (of_int (n / 2)) else XI (of_int (n / 2))
let rec unary n = if n <= 0 then O else S (unary (n - 1))
let natural n = if n = 0 then N0 else Npos (of_int n)

(* [n] must not be 0, and is read as unsigned. *)
let of_int64 n =
  let half = Int64.to_int (Int64.shift_right_logical n 2) in
  let bit place rest = if Int64.logand n place = 0L then XO rest else XI rest in
  if half = 0 then of_int (Int64.to_int n) else bit 1L (bit 2L (of_int half))

(* A tree over [n] things has this many on its left: the largest power of two below [n]. *)
let left_of n =
  let rec grow size = if 2 * size < n then grow (2 * size) else size in
  grow 1

(* The way to each leaf of that tree. Neighbours in order are neighbours in a map with these keys,
   which matters far more to the cache than anything else here. *)
let rec keys n =
  if n <= 1 then [| XH |]
  else
    let half = left_of n in
    let left = keys half in
    let right = if n = 2 * half then left else keys (n - half) in
    Array.init n (fun i -> if i < half then XO left.(i) else XI right.(i - half))
