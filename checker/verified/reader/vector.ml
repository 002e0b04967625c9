(* Growing arrays, numbered from 1 as in a certificate. *)

type 'a t = { mutable items : 'a array; mutable length : int }

let create () = { items = [||]; length = 0 }

let push vector item =
  if vector.length = Array.length vector.items then
    vector.items <- Array.append vector.items (Array.make (vector.length + 16) item);
  vector.items.(vector.length) <- item;
  vector.length <- vector.length + 1

let get kind vector n =
  if n < 1 || n > vector.length then Fault.wrong "there is no earlier %s %d" kind n;
  vector.items.(n - 1)

let to_list vector = List.init vector.length (fun i -> vector.items.(i))
