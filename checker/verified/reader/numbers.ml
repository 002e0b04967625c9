(* Coq's numbers, and the keys of terms, lemmas and worlds. *)

open Verified

let rec to_int = function XH -> 1 | XO p -> 2 * to_int p | XI p -> (2 * to_int p) + 1
let rec of_int n = if n <= 1 then XH else if n land 1 = 0 then XO (of_int (n / 2)) else XI (of_int (n / 2))
let natural n = if n = 0 then N0 else Npos (of_int n)

(* [n] must not be 0, and is read as unsigned. *)
let of_int64 n =
  let half = Int64.to_int (Int64.shift_right_logical n 2) in
  let bit place rest = if Int64.logand n place = 0L then XO rest else XI rest in
  if half = 0 then of_int (Int64.to_int n) else bit 1L (bit 2L (of_int half))

(* The key of a term or a lemma is its number, from the highest digit down. Things that are declared
   together are used together, and so they share most of their way through a map. *)
let key =
  let digits = [| D0; D1; D2; D3; D4; D5; D6; D7; D8; D9; DA; DB; DC; DD; DE; DF |] in
  let rec spell n rest = if n = 0 then rest else spell (n lsr 4) (digits.(n land 15) :: rest) in
  let longer ends = Array.concat (List.map (fun digit -> Array.map (List.cons digit) ends) (Array.to_list digits)) in
  let ends = longer (longer (longer [| [] |])) in
  fun n -> if n < 4096 then spell n [] else spell (n lsr 12) ends.(n land 4095)

let worth = function
  | D0 -> 0 | D1 -> 1 | D2 -> 2 | D3 -> 3 | D4 -> 4 | D5 -> 5 | D6 -> 6 | D7 -> 7
  | D8 -> 8 | D9 -> 9 | DA -> 10 | DB -> 11 | DC -> 12 | DD -> 13 | DE -> 14 | DF -> 15

let rec read_key n = function [] -> n | digit :: rest -> read_key ((16 * n) + worth digit) rest
let of_key key = read_key 0 key
let of_literal = function Is t -> 2 * of_key t | No t -> (2 * of_key t) + 1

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
