(* The command `cpdl-verified`. This file is trusted to print `verified` only for what [check] passed. *)

open Verified

let usage =
  "Verifies a certificate of the cpdl solver with the checker that is proved correct\n\n\
   Usage: cpdl-verified [--pairs] EXPORT CERTIFICATE\n\n\
  \  EXPORT       what `cpdl-check --export PROBLEM` prints\n\
  \  CERTIFICATE  its certificate; either file may be gzipped, and one may be - for standard input\n\
  \  --pairs      after the verdict on a hierarchy or a realization, print its pairs\n\n\
   Exit codes:\n\
  \  0 verified   1 rejected   2 unreadable input or bad usage   3 a limit"

let fail code message =
  prerr_endline ("error: " ^ message);
  exit code

let reject reason =
  print_endline ("rejected " ^ String.escaped reason);
  exit 1

let word = function
  | Sat -> "sat"
  | Unsat -> "unsat"
  | Valid -> "valid"
  | Invalid -> "invalid"
  | Hierarchy _ -> "hierarchy"
  | Realization _ -> "realization"

let rec number = function XH -> 1 | XO p -> 2 * number p | XI p -> (2 * number p) + 1

let pairs (export : Export.t) rows =
  let names = Hashtbl.create 1024 in
  List.iter (fun (kind, n, text) -> if kind <> "action" then Hashtbl.add names n text) export.names;
  let name n = Hashtbl.find names (number n) in
  let of_row = function
    | Nominal o, _ when String.starts_with ~prefix:"_:" (name o) -> []
    | (Proposition a | Nominal a), None -> [ (name a, "http://www.w3.org/2002/07/owl#Nothing") ]
    | (Proposition a | Nominal a), Some above -> List.map (fun c -> (name a, name c)) (List.filter (( <> ) a) above)
  in
  List.sort compare (List.concat_map of_row rows)

let verify with_pairs export_file certificate_file =
  let whole, part =
    try Export.read (Source.read export_file) with
    | Export.Malformed line -> fail 2 (Printf.sprintf "%s:%d: this is not what `cpdl-check --export` prints" export_file line)
    | Source.Damaged -> fail 2 (export_file ^ ": it is damaged or cut off")
  in
  let lines = Reader.Lines.start (Source.read certificate_file) in
  let export = match part with Some part when lines.header.version = 1 -> part | _ -> whole in
  match check export.listing (Reader.Certificate.read export.listing export.names lines) with
  | Failed TooLarge -> fail 3 (Reader.Fault.describe TooLarge)
  | Failed why -> reject (Reader.Fault.describe why)
  | Passed answer ->
      Printf.printf "verified %s\n" (word answer);
      List.iter (Printf.printf "note: %s\n") export.notes;
      (match answer with
      | (Hierarchy rows | Realization (rows, _)) when with_pairs ->
          List.iter (fun (a, b) -> Printf.printf "%s\t%s\n" a b) (pairs export rows)
      | _ -> ());
      flush stdout;
      exit 0

let () =
  (* Nearly all that survives the minor heap lives to the end, so major collections find little. *)
  Gc.set { (Gc.get ()) with space_overhead = 400; max_overhead = 1_000_000 };
  let is_file argument = argument = "-" || not (String.starts_with ~prefix:"-" argument) in
  try
    match List.partition is_file (List.tl (Array.to_list Sys.argv)) with
    | [], [ ("-h" | "--help") ] -> print_endline usage; exit 0
    | [ "-"; "-" ], _ -> fail 2 "only one of the two files can be standard input"
    | [ export; certificate ], (([] | [ "--pairs" ]) as flags) -> verify (flags <> []) export certificate
    | _ -> prerr_endline usage; exit 2
  with
  | Reader.Fault.Rejected reason -> reject reason
  | Source.Damaged -> reject "the certificate: it is damaged or cut off"
  | Sys_error message -> fail 2 message
  | Out_of_memory | Stack_overflow -> fail 3 "out of memory"
