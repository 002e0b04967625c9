(* Growing arrays of unsigned 32-bit numbers, numbered from 0. The collector does not look inside them. *)

type t = { mutable bytes : Bytes.t; mutable length : int }

let create ?(room = 1) () = { bytes = Bytes.create (4 * room); length = 0 }
let get packed i = Int32.to_int (Bytes.get_int32_ne packed.bytes (4 * i)) land 0xFFFF_FFFF

let push packed n =
  let at = 4 * packed.length in
  if at = Bytes.length packed.bytes then packed.bytes <- Bytes.extend packed.bytes 0 (at + 4);
  Bytes.set_int32_ne packed.bytes at (Int32.of_int n);
  packed.length <- packed.length + 1
