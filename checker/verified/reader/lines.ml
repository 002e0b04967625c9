(* The header of a certificate, and its records one by one. *)

open Fault

type header = {
  version : int;
  says : Verified.header;
  atoms : string list;
  programs : string list;
  nominals : int list;
  strategy : Json.t option;
}

type t = { header : header; cursor : Json.cursor; line : int ref }

let place line () = Printf.sprintf "line %d" !line

let rec next (cursor : Json.cursor) line =
  if cursor.at >= String.length cursor.text then None
  else (
    incr line;
    match Json.line cursor with None -> next cursor line | found -> found)

let answer json : Verified.header =
  match Json.text json with
  | "sat" -> SaysSat
  | "unsat" -> SaysUnsat
  | "valid" -> SaysValid
  | "invalid" -> SaysInvalid
  | "hierarchy" -> SaysHierarchy
  | "realization" -> SaysRealization
  | other -> wrong "unknown answer `%s`" other

let read_header json =
  let open Json in
  let all = fields [ "format"; "version"; "answer"; "atoms"; "programs"; "nominals"; "strategy" ] json in
  if field all "format" text <> "cpdl-certificate" then wrong "the format is not cpdl-certificate";
  let version = field all "version" unsigned in
  if version < 1 || version > 3 then wrong "unknown version %d; this program reads versions 1 to 3" version;
  let strategy = optional all "strategy" Fun.id in
  if Option.is_some strategy <> (version = 3) then wrong "version 3 has a strategy, and no other version";
  let says = field all "answer" answer and nominals = default all "nominals" (list unsigned) [] in
  if version = 1 && (nominals <> [] || says = SaysRealization) then wrong "it needs version 2";
  { version; says; nominals; strategy; atoms = field all "atoms" (list text); programs = field all "programs" (list text) }

let start text =
  let cursor = { Json.text; at = (if String.starts_with ~prefix:"\xef\xbb\xbf" text then 3 else 0) } and line = ref 0 in
  at (place line) @@ fun () ->
  match next cursor line with
  | Some json -> { header = read_header json; cursor; line }
  | None -> wrong "the certificate is empty"

let iter accept { cursor; line; _ } =
  let rec more () = match next cursor line with Some json -> accept json; more () | None -> () in
  at (place line) more
