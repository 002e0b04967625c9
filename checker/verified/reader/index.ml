(* A hash table of the numbers from 1 to some last one. The collector has no pointers to follow in it.

   The low half of a hash is the first slot to try, and the high half the stride from there. So the
   caller can put things that are used together into neighbouring slots. *)

(* Each slot has 32 bits. The number 0 marks a free one. *)
type t = { mutable slots : Bytes.t; mutable last : int }

let create () = { slots = Bytes.make 256 '\000'; last = 0 }

(* A hash that starts near the slot [home], and is told from others there by [mixed]. *)
let near home mixed =
  let mixed = (mixed * 0x1E3779B97F4A7C15) lsr 31 in
  ((mixed lsr 2) lsl 32) lor ((home + (mixed land 3)) land 0xFFFF_FFFF)

let at slots place = Int32.to_int (Bytes.get_int32_ne slots place)

(* The first slot on the way of a hash that is free, or whose number [fits]. *)
let slot slots hash fits =
  let mask = Bytes.length slots - 4 in
  let rec from place = if at slots place = 0 || fits (at slots place) then place else from ((place + (4 * ((hash lsr 32) lor 1))) land mask) in
  from ((4 * hash) land mask)

(* The number with this hash that [fits], or else 0. *)
let find { slots; _ } hash fits = at slots (slot slots hash fits)

(* Adds the next number. *)
let add index hash_of =
  let place n = Bytes.set_int32_ne index.slots (slot index.slots (hash_of n) (fun _ -> false)) (Int32.of_int n) in
  if 10 * index.last >= Bytes.length index.slots then (
    index.slots <- Bytes.make (4 * Bytes.length index.slots) '\000';
    for n = 1 to index.last do place n done);
  index.last <- index.last + 1;
  place index.last
