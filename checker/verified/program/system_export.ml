(* Reads what `cpdl-check --export` prints for a system: the export of format 2. This file is trusted. *)

open Verified
open Numerals

(* The kind of the property. *)
exception Uncovered of string

type t = {
  question : system_question;
  atoms : (string * string) list;  (** Hints: the kind and the name of each node that the certificate speaks of. *)
  notes : string list;
}

let first_line = "cpdl-export 2\n"
let literal word = signal (int_of_string word)

let operator = function
  | [ "signal"; s ] -> ONow (literal s)
  | [ "not"; f ] -> ONot (name f)
  | [ "and"; f; g ] -> OAnd (name f, name g)
  | [ "next"; f ] -> ONext (name f)
  | [ "until"; f; g ] -> OUntil (name f, name g)
  | [ "yesterday"; f ] -> OYesterday (name f)
  | [ "since"; f; g ] -> OSince (name f, name g)
  | _ -> failwith "not a subformula"

let property = function
  | [ "safety"; bad ] -> Safety (literal bad)
  | [ "bounded"; cycles; bad ] -> Bounded (depth (int_of_string cycles), literal bad)
  | "justice" :: signals -> Justice (List.map literal signals)
  | [ "ltl"; whole ] -> Linear ([], name whole)
  | "other" :: kind -> raise (Uncovered (Export.text kind))
  | _ -> failwith "not a property"

(* The property is the last line before `end`. *)
let start = function
  | (("prove" | "cover") as verb) :: words ->
      let system = { inputs = []; latches = []; gates = []; constraints = []; fairness = [] } in
      { question = { system; asked = property words; asks_for_run = verb = "cover" }; atoms = []; notes = [] }
  | _ -> failwith "not a question"

(* The lines are added last to first, which leaves each list in order. *)
let add e words =
  let n = e.question.system in
  let built system = { e with question = { e.question with system } } in
  let latch own next reset = built { n with latches = { stored = name own; next = literal next; reset } :: n.latches } in
  match (words, e.question.asked) with
  | [ "input"; own ], _ -> built { n with inputs = name own :: n.inputs }
  | [ "latch"; own; next ], _ -> latch own next None
  | [ "latch"; own; next; reset ], _ -> latch own next (Some (literal reset))
  | [ "gate"; own; a; b ], _ ->
      built { n with gates = { output = name own; left_operand = literal a; right_operand = literal b } :: n.gates }
  | [ "constraint"; s ], _ -> built { n with constraints = literal s :: n.constraints }
  | [ "fairness"; s ], _ -> built { n with fairness = literal s :: n.fairness }
  | "subformula" :: own :: o, Linear (later, whole) ->
      { e with question = { e.question with asked = Linear ((name own, operator o) :: later, whole) } }
  | "atom" :: kind :: rest, _ -> { e with atoms = (kind, Export.text rest) :: e.atoms }
  | "note" :: rest, _ -> { e with notes = Export.text rest :: e.notes }
  | _ -> failwith "not a line of an export"

let read contents =
  let on number line read =
    try read (String.split_on_char ' ' line) with Failure _ | Scanf.Scan_failure _ -> raise (Export.Malformed number)
  in
  let rec back e number = function
    | [] | [ _ ] -> e
    | line :: rest -> back (on number line (add e)) (number - 1) rest
  in
  match List.rev (String.split_on_char '\n' contents) with
  | "" :: "end" :: last :: lines -> back (on (List.length lines + 1) last start) (List.length lines) lines
  | lines -> raise (Export.Malformed (List.length lines))
