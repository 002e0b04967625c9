(* Reads the lines of a flat model in an export of format 2. This file is trusted. *)

open Verified
open Numerals

let integer = Btor2.spelled 10
let count word = unary (int_of_string word)
let scalar word = if word.[0] = 's' then Symbolic (name (String.sub word 1 (String.length word - 1))) else Numeral (integer word)

let var_type = function
  | [ "word"; w ] -> Words (count w)
  | [ "range"; low; high ] -> Range (integer low, integer high)
  | "enumeration" :: constants -> Enumeration (List.map scalar constants)
  | _ -> failwith "not a type"

let plain_operators =
  [ ("concat", OpConcat); ("uint", OpOfWord false); ("sint", OpOfWord true); ("number", OpAsNumber); ("=", OpEqual); ("<", OpLess);
    ("+", OpInteger ISum); ("-", OpInteger IDifference); ("*", OpInteger IProduct); ("/", OpInteger IQuotient); ("mod", OpInteger IRemainder);
    ("if", OpIf); ("first", OpFirst); ("select", OpSelect) ]
  @ List.map (fun (keyword, o) -> (keyword, OpUnary o)) Btor2.unary_operators
  @ List.map (fun (keyword, o) -> (keyword, OpBinary o)) Btor2.binary_operators
  |> List.to_seq |> Hashtbl.of_seq

let operator = function
  | [ "word"; w; digits ] -> OpWord (count w, Btor2.spelled 2 digits)
  | [ "constant"; value ] -> OpScalar (scalar value)
  | [ (("uresize" | "sresize") as keyword); w ] -> OpResize (keyword = "sresize", count w)
  | [ "slice"; lowest; w ] -> OpSlice (count lowest, count w)
  | [ "wrap"; w ] -> OpAsWord (count w)
  | [ "between"; low; high ] -> OpBetween (integer low, integer high)
  | "fit" :: t -> OpFit (var_type t)
  | "decode" :: t -> OpDecode (var_type t)
  | [ "index"; low; high; from; n ] -> OpIndex (integer low, integer high, integer from, count n)
  | "nest" :: sizes -> OpNest (List.map count sizes)
  | [ keyword ] when Hashtbl.mem plain_operators keyword -> Hashtbl.find plain_operators keyword
  | _ -> failwith "not an operator"

(* The operands follow a semicolon. *)
let rec line before = function
  | ";" :: operands -> (
      match (List.rev before, List.map name operands) with
      | [ "input"; w ], [] -> AnInput (count w)
      | "state" :: next :: t, (([] | [ _ ]) as first) -> AState (var_type t, List.nth_opt first 0, name next)
      | words, operands -> AResult (operator words, operands))
  | word :: rest -> line (word :: before) rest
  | [] -> failwith "no semicolon"

type t = { model : flat_model; same : (name * name) list; nodes : (int * name list) list  (** A hint. *) }

let nothing = { model = { flat_lines = []; flat_initial = []; flat_constraints = []; flat_fairness = [] }; same = []; nodes = [] }

let add e words =
  let m = e.model and literal word = signal (int_of_string word) in
  match words with
  | "value" :: own :: words -> { e with model = { m with flat_lines = (name own, line [] words) :: m.flat_lines } }
  | [ "initially"; s ] -> { e with model = { m with flat_initial = literal s :: m.flat_initial } }
  | [ "always"; s ] -> { e with model = { m with flat_constraints = literal s :: m.flat_constraints } }
  | [ "often"; s ] -> { e with model = { m with flat_fairness = literal s :: m.flat_fairness } }
  | [ "same"; one; other ] -> { e with same = (name one, name other) :: e.same }
  | "nodes" :: own :: nodes -> { e with nodes = (int_of_string own, List.map name nodes) :: e.nodes }
  | _ -> failwith "not a line of an export"
