(* A hash table of numbers from 1. It keeps each hash, so that it can grow without reading the
   things that are numbered, and the collector has no pointers to follow. *)

(* A hash and a number in turn. The number 0 marks a free slot. *)
type t = { mutable slots : int array; mutable used : int }

let create () = { slots = Array.make 64 0; used = 0 }
let start slots hash = ((hash * 0x1E3779B97F4A7C15) lsr 28) land (Array.length slots - 2)
let next slots at = (at + 2) land (Array.length slots - 2)

(* The number with this hash that [fits], or else 0. *)
let find { slots; _ } hash fits =
  let rec from at =
    let n = slots.(at + 1) in
    if n = 0 || (slots.(at) = hash && fits n) then n else from (next slots at)
  in
  from (start slots hash)

let place slots hash n =
  let rec from at = if slots.(at + 1) = 0 then (slots.(at) <- hash; slots.(at + 1) <- n) else from (next slots at) in
  from (start slots hash)

let add index hash n =
  let old = index.slots in
  if 3 * index.used >= Array.length old then (
    index.slots <- Array.make (2 * Array.length old) 0;
    for i = 0 to (Array.length old / 2) - 1 do
      if old.((2 * i) + 1) <> 0 then place index.slots old.(2 * i) old.((2 * i) + 1)
    done);
  index.used <- index.used + 1;
  place index.slots hash n
