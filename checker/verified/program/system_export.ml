(* Reads what `cpdl-check --export` prints for a system: the export of format 2. This file is trusted. *)

open Verified
open Numerals

(* The kind of the property. *)
exception Uncovered of string

type asked =
  | Of_netlist of property
  | Of_states of (name * connective) list * name
  | Of_words of design * word_property  (** The netlist is then only a hint. *)

type t = {
  netlist : netlist;
  asked : asked;
  wants_run : bool;
  atoms : (string * string) list;  (** Hints: the kind and the name of each node that the certificate speaks of. *)
  notes : string list;
  flat : Smv_export.t option;  (** For a model in SMV. The question is then about its lines, and the netlist is only a hint. *)
  uncovered : string option;  (** What a model has that keeps its export to the netlist. *)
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
  | _ -> failwith "not LTL"

let connective = function
  | [ "signal"; s ] -> KHere (literal s)
  | [ "not"; f ] -> KNot (name f)
  | [ "and"; f; g ] -> KAnd (name f, name g)
  | [ "ex"; f ] -> KNext (name f)
  | [ "eu"; f; g ] -> KUntil (name f, name g)
  | [ "eg"; f ] -> KAlways (name f)
  | _ -> failwith "not CTL"

let asked source = function
  | [ "safety"; bad ] -> Of_netlist (Safety (literal bad))
  | [ "bounded"; cycles; bad ] -> Of_netlist (Bounded (unary (int_of_string cycles), literal bad))
  | "justice" :: signals -> Of_netlist (Justice (List.map literal signals))
  | [ "ltl"; whole ] -> Of_netlist (Linear ([], name whole))
  | [ "ctl"; whole ] -> Of_states ([], name whole)
  | "btor2" :: index :: (([] | [ _ ]) as cycles) -> (
      let design, properties = Btor2.read source (List.nth_opt (List.map (fun n -> unary (int_of_string n)) cycles) 0) in
      match List.nth properties (int_of_string index - 1) with
      | WordJustice _ when cycles <> [] -> raise (Uncovered "a depth for this kind of property")
      | property -> Of_words (design, property))
  | "other" :: kind -> raise (Uncovered (Export.text kind))
  | _ -> failwith "not a property"

(* The question is the last line before `end`. *)
let start source = function
  | (("prove" | "cover") as verb) :: words ->
      let netlist = { inputs = []; latches = []; gates = []; constraints = []; fairness = [] } in
      { netlist; asked = asked (source ()) words; wants_run = verb = "cover"; atoms = []; notes = []; flat = None; uncovered = None }
  | _ -> failwith "not a question"

(* The lines are added last to first, which leaves each list in order. *)
let add e words =
  let n = e.netlist in
  let built netlist = { e with netlist } in
  let latch own next reset = built { n with latches = { stored = name own; next = literal next; reset } :: n.latches } in
  match (words, e.asked) with
  | [ "input"; own ], _ -> built { n with inputs = name own :: n.inputs }
  | [ "latch"; own; next ], _ -> latch own next None
  | [ "latch"; own; next; reset ], _ -> latch own next (Some (literal reset))
  | [ "gate"; own; a; b ], _ ->
      built { n with gates = { output = name own; left_operand = literal a; right_operand = literal b } :: n.gates }
  | [ "constraint"; s ], _ -> built { n with constraints = literal s :: n.constraints }
  | [ "fairness"; s ], _ -> built { n with fairness = literal s :: n.fairness }
  | "subformula" :: own :: o, Of_netlist (Linear (later, whole)) -> { e with asked = Of_netlist (Linear ((name own, operator o) :: later, whole)) }
  | "subformula" :: own :: k, Of_states (later, whole) -> { e with asked = Of_states ((name own, connective k) :: later, whole) }
  | "btor2" :: _, Of_words _ -> e
  | "uncovered" :: rest, _ -> { e with uncovered = Some (Export.text rest) }
  | "atom" :: kind :: rest, _ -> { e with atoms = (kind, Export.text rest) :: e.atoms }
  | "note" :: rest, _ -> { e with notes = Export.text rest :: e.notes }
  | _, (Of_netlist _ | Of_states _) -> { e with flat = Some (Smv_export.add (Option.value e.flat ~default:Smv_export.nothing) words) }
  | _ -> failwith "not a line of an export"

let read contents =
  let on number line read =
    try read (String.split_on_char ' ' line)
    with Failure _ | Invalid_argument _ | Scanf.Scan_failure _ -> raise (Export.Malformed number)
  in
  let rec back e number = function
    | [] | [ _ ] -> e
    | line :: rest -> back (on number line (add e)) (number - 1) rest
  in
  match List.rev (String.split_on_char '\n' contents) with
  | "" :: "end" :: last :: lines ->
      let text line = if String.starts_with ~prefix:"btor2 " line then Some (Export.text (List.tl (String.split_on_char ' ' line))) else None in
      let source () = List.rev (List.filter_map text lines) in
      back (on (List.length lines + 1) last (start source)) (List.length lines) lines
  | lines -> raise (Export.Malformed (List.length lines))
