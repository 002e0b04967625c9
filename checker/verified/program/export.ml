(* Reads what `cpdl-check --export` prints in format 1. This file is trusted. *)

open Verified
open Numerals

exception Malformed of int

type t = {
  listing : listing;
  names : (string * int * string) list;  (** The keyword, number and text of each name. *)
  notes : string list;
}

let symbol word =
  let n = int_of_string word in
  if n < 0 then Backward (positive (-n)) else Forward (positive n)

let formula = function
  | [ "true" ] -> FTop
  | [ "false" ] -> FBottom
  | [ "proposition"; p ] -> FAtom (Proposition (name p))
  | [ "nominal"; o ] -> FAtom (Nominal (name o))
  | [ "not"; f ] -> FNot (name f)
  | "and" :: fs -> FAnd (List.map name fs)
  | "or" :: fs -> FOr (List.map name fs)
  | [ "implies"; f; g ] -> FImplies (name f, name g)
  | [ "iff"; f; g ] -> FIff (name f, name g)
  | [ "box"; p; f ] -> FBox (name p, name f)
  | [ "diamond"; p; f ] -> FDiamond (name p, name f)
  | [ "atleast"; n; s; f ] -> FAtLeast ((if n = "0" then N0 else Npos (name n)), symbol s, name f)
  | [ "loop"; a ] -> FLoop (name a)
  | [ "overlap"; s; r ] -> FOverlap (symbol s, symbol r)
  | _ -> failwith "not a formula"

let rec diagram d = function
  | [] -> { initial = List.rev d.initial; final = List.rev d.final; arrows = List.rev d.arrows }
  | "start" :: q :: rest -> diagram { d with initial = name q :: d.initial } rest
  | "accept" :: q :: rest -> diagram { d with final = name q :: d.final } rest
  | "arrow" :: p :: s :: q :: rest ->
      diagram { d with arrows = ((name p, symbol s), name q) :: d.arrows } rest
  | _ -> failwith "not an automaton"

let program = function
  | [ "action"; a ] -> PAction (name a)
  | [ "converse"; p ] -> PConverse (name p)
  | [ "sequence"; p; q ] -> PSequence (name p, name q)
  | [ "choice"; p; q ] -> PChoice (name p, name q)
  | [ "star"; p ] -> PStar (name p)
  | [ "test"; f ] -> PTest (name f)
  | "automaton" :: n :: rest -> PDiagram (positive (int_of_string n + 1), diagram { initial = []; final = []; arrows = [] } rest)
  | _ -> failwith "not a program"

let text words = Scanf.unescaped (String.concat " " words)

(* The lines are added last to first, which leaves each list in order. *)
let add e words =
  let l = e.listing in
  let listed listing = { e with listing } in
  let named kind n rest listing = { e with listing; names = (kind, int_of_string n, text rest) :: e.names } in
  match words with
  | "formula" :: n :: f -> listed { l with definitions = Formula (name n, formula f) :: l.definitions }
  | "program" :: n :: p -> listed { l with definitions = Program (name n, program p) :: l.definitions }
  | [ "global"; f ] -> listed { l with listed_globals = name f :: l.listed_globals }
  | [ "local"; f ] -> listed { l with listed_locals = name f :: l.listed_locals }
  | [ "prove"; f ] when l.listed_conjecture = None -> listed { l with listed_conjecture = Some (name f) }
  | [ "inclusion"; p; s ] -> listed { l with listed_inclusions = (name p, symbol s) :: l.listed_inclusions }
  | "class" :: n :: rest -> named "class" n rest { l with listed_classes = name n :: l.listed_classes }
  | (("nominal" | "individual") as kind) :: n :: rest ->
      named kind n rest { l with listed_individuals = name n :: l.listed_individuals }
  | (("auxiliary" | "action") as kind) :: n :: rest -> named kind n rest l
  | "note" :: rest -> { e with notes = text rest :: e.notes }
  | _ -> failwith "not a line of an export"

let nothing =
  { listing =
      { definitions = []; listed_globals = []; listed_locals = []; listed_conjecture = None;
        listed_inclusions = []; listed_classes = []; listed_individuals = [] };
    names = []; notes = [] }

(* The problem and, where there is one, the part of it that a certificate of version 1 is about. *)
let read contents =
  let rec back e part number = function
    | [ "cpdl-export 1" ] -> (e, part)
    | "part" :: rest when part = None -> back nothing (Some e) (number - 1) rest
    | line :: (_ :: _ as rest) ->
        let e =
          try add e (String.split_on_char ' ' line)
          with Failure _ | Scanf.Scan_failure _ -> raise (Malformed number)
        in
        back e part (number - 1) rest
    | _ -> raise (Malformed 1)
  in
  match List.rev (String.split_on_char '\n' contents) with
  | "" :: "end" :: lines -> back nothing None (List.length lines) lines
  | lines -> raise (Malformed (List.length lines))
