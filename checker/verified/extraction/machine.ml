(* What extraction puts for the keys and marks of `Keys.v`, and for the tables of `Dense.v`. This file is trusted.

   Each function gives the result that Coq's does, or raises an exception. *)

(* A table or a marking was used after a change to it. *)
exception Stale

(* A key is Coq's number. *)
let even_key k = if k < 1 then invalid_arg "not a key" else if k > max_int / 2 then raise Out_of_memory else 2 * k
let odd_key k = even_key k + 1

(* An array with room for the key, which is past its end. *)
let grown cells k blank =
  if k >= Sys.max_array_length / 2 then raise Out_of_memory;
  let larger = Array.make (k + (k / 2) + 16) blank in
  Array.blit cells 0 larger 0 (Array.length cells);
  larger

(* The versions of a table share their cells, which are those of the latest. *)
type 'a store = { mutable cells : 'a option array; mutable latest : int }
type 'a table = Blank | Version of 'a store * int

let blank = Blank

let get table k =
  match table with
  | Blank -> None
  | Version (store, version) ->
      if version <> store.latest then raise Stale;
      if k < Array.length store.cells then store.cells.(k) else None

let put table k entry =
  if k < 1 then invalid_arg "not a key";
  let store =
    match table with
    | Blank -> { cells = [||]; latest = 0 }
    | Version (store, version) -> if version <> store.latest then raise Stale else store
  in
  if k >= Array.length store.cells then store.cells <- grown store.cells k None;
  store.cells.(k) <- Some entry;
  store.latest <- store.latest + 1;
  Version (store, store.latest)

(* A marking is a number that no earlier one had. The keys of the latest have the stamp of the empty one that it began as. *)
type marks = { mutable stamps : int array; mutable began : int; mutable current : int }

let marks = { stamps = [||]; began = 0; current = 0 }

let unmarked_keys () =
  marks.current <- marks.current + 1;
  marks.began <- marks.current;
  marks.current

let is_marked marking k =
  if marking <> marks.current then raise Stale;
  k < Array.length marks.stamps && marks.stamps.(k) = marks.began

let mark_key marking k =
  if marking <> marks.current then raise Stale;
  if k >= Array.length marks.stamps then marks.stamps <- grown marks.stamps k 0;
  marks.stamps.(k) <- marks.began;
  marks.current <- marks.current + 1;
  marks.current
