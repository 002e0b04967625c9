(* Reads AIGER 1.9, ASCII or binary, as Biere, Heljanko and Wieringa define it in AIGER 1.9 and Beyond.
   This file is trusted. A variable's number is its name. *)

open Verified

exception Malformed of string

type t = {
  netlist : netlist;
  properties : property list;  (** In the order of `--index`. *)
  symbols : (char * int, string) Hashtbl.t;  (** By the letter and the position. *)
}

(* Lines are counted until the binary gates begin. *)
type cursor = { text : string; line_end : char; mutable at : int; mutable line : int option }

let max_signals = 1 lsl 22

let without_mark text =
  if String.starts_with ~prefix:"\xef\xbb\xbf" text then String.sub text 3 (String.length text - 3) else text

let looks_like text = List.exists (fun prefix -> String.starts_with ~prefix (without_mark text)) [ "aag "; "aig " ]

let fail c format =
  let place = match c.line with Some n -> Printf.sprintf "line %d" n | None -> Printf.sprintf "byte %d" c.at in
  Printf.ksprintf (fun why -> raise (Malformed (place ^ ": " ^ why))) format

let line c =
  let past = Option.value (String.index_from_opt c.text c.at c.line_end) ~default:(String.length c.text) in
  let line = String.sub c.text c.at (past - c.at) in
  c.at <- past + 1;
  c.line <- Option.map succ c.line;
  if String.ends_with ~suffix:"\r" line then String.sub line 0 (String.length line - 1) else line

let number c word =
  match int_of_string_opt word with
  | Some n when String.for_all (fun d -> '0' <= d && d <= '9') word && n < 1 lsl 32 -> n
  | _ -> fail c "expected a number of at most 32 bits"

(* The line must have an end, or its last number might have lost digits. *)
let words c =
  let spaced = String.map (fun d -> if d = '\t' then ' ' else d) (line c) in
  if c.at > String.length c.text then fail c "the file is cut off";
  List.filter (( <> ) "") (String.split_on_char ' ' spaced)

let numbers c = List.map (number c) (words c)
let one c = match numbers c with [ n ] -> n | _ -> fail c "expected one number"

(* Seven bits a byte, the lowest first. *)
let rec difference c shift =
  c.line <- None;
  if c.at >= String.length c.text || shift > 28 then fail c "a gate is cut off or too long";
  let byte = Char.code c.text.[c.at] in
  c.at <- c.at + 1;
  if byte < 128 then byte else byte - 128 + (128 * difference c (shift + 7))

(* Calls [read] with 0, 1 and so on, in that order. *)
let repeat count read =
  let rec more i all = if i = count then List.rev all else more (i + 1) (read i :: all) in
  more 0 []

(* ABC puts records between the `c` and its line end. Only the one for the circuit's name leaves the meaning alone. *)
let rec extensions c at =
  match if at < String.length c.text then c.text.[at] else '\n' with
  | 'n' when at + 5 <= String.length c.text ->
      extensions c (at + 5 + (Int32.to_int (String.get_int32_be c.text (at + 1)) land 0xffff_ffff))
  | ('a' .. 'z' | 'A' .. 'Z') as letter -> fail c "ABC's extension `%c` is not read" letter
  | _ -> ()

let rec read_symbols c ~is_binary counts symbols =
  let start = c.at in
  if start < String.length c.text then
    let line = line c in
    let key = List.hd (String.split_on_char ' ' line) and from at text = String.sub text at (String.length text - at) in
    match String.trim line with
    | "c" when line.[0] = 'c' -> ()
    | "" -> read_symbols c ~is_binary counts symbols
    | _ when String.length key < 2 || not (List.mem_assoc key.[0] counts) -> fail c "expected a symbol, or `c` before comments"
    | _ when is_binary && key.[0] = 'c' && Char.lowercase_ascii key.[1] <> Char.uppercase_ascii key.[1] -> extensions c (start + 1)
    | _ ->
        let place = (key.[0], number c (from 1 key)) in
        if snd place >= List.assoc key.[0] counts || Hashtbl.mem symbols place then fail c "a symbol is for no signal, or is its second";
        Hashtbl.add symbols place (from (String.length key) line);
        read_symbols c ~is_binary counts symbols

type definition = Operands of int list | Visiting | Visited

(* Fails unless the literal has a definition, which does not depend on itself within the first cycle. *)
let rec visit definitions literal =
  let refuse why = raise (Malformed (Printf.sprintf "literal %d %s" literal why)) in
  match Hashtbl.find_opt definitions (literal / 2) with
  | None -> refuse "is no input, latch or gate"
  | Some Visiting -> refuse "depends on itself: gates or reset functions form a cycle"
  | Some Visited -> ()
  | Some (Operands operands) ->
      Hashtbl.replace definitions (literal / 2) Visiting;
      List.iter (visit definitions) operands;
      Hashtbl.replace definitions (literal / 2) Visited

let read text =
  let text = without_mark text in
  let has_bare_returns =
    let first d = Option.value (String.index_opt text d) ~default:max_int in
    String.starts_with ~prefix:"aag" text && first '\r' < first '\n' - 1
  in
  let c = { text; line_end = (if has_bare_returns then '\r' else '\n'); at = 0; line = Some 0 } in
  let header = words c in
  let is_binary = List.hd header = "aig" and counts = Array.of_list (List.map (number c) (List.tl header)) in
  if Array.length counts < 5 || Array.length counts > 9 then fail c "expected M I L O A, perhaps with B C J F";
  let count letter = let at = String.index "miloabcjf" letter in if at < Array.length counts then counts.(at) else 0 in
  let signals = count 'i' + count 'l' + count 'a' in
  if signals > max_signals then fail c "more than %d inputs, latches and gates" max_signals;
  if count 'm' < signals || (is_binary && count 'm' > signals) then fail c "M does not fit I + L + A";
  let definitions = Hashtbl.create (signals + 1) and used = ref [] in
  Hashtbl.add definitions 0 Visited;
  let use literal = used := literal :: !used; Numerals.signal literal in
  let define literal operands =
    if literal mod 2 = 1 || literal / 2 > count 'm' || Hashtbl.mem definitions (literal / 2) then
      fail c "literal %d cannot be defined, or not again" literal;
    Hashtbl.add definitions (literal / 2) (Operands operands);
    used := literal :: !used;
    Numerals.positive (literal / 2)
  in
  (* The binary format numbers the inputs, latches and gates in that order. *)
  let implicit () = 2 * Hashtbl.length definitions in
  let input _ = define (if is_binary then implicit () else one c) [] in
  let latch _ =
    let make own next reset =
      if reset = own then { stored = define own []; next = use next; reset = None }
      else { stored = define own [ reset ]; next = use next; reset = Some (use reset) }
    in
    match if is_binary then implicit () :: numbers c else numbers c with
    | [ own; next ] -> make own next 0
    | [ own; next; reset ] -> make own next reset
    | _ -> fail c "expected a latch"
  in
  let gate _ =
    let make own left right = { output = define own [ left; right ]; left_operand = use left; right_operand = use right } in
    if is_binary then (
      let left = implicit () - difference c 0 in
      let right = left - difference c 0 in
      if right < 0 then fail c "a gate has an operand below 0";
      make (implicit ()) left right)
    else match numbers c with [ own; left; right ] -> make own left right | _ -> fail c "expected a gate"
  in
  let literals count = repeat count (fun _ -> use (one c)) in
  let inputs = repeat (count 'i') input in
  let latches = repeat (count 'l') latch in
  let outputs = literals (count 'o') in
  let bad = literals (count 'b') in
  let constraints = literals (count 'c') in
  let sizes = Array.of_list (repeat (count 'j') (fun _ -> one c)) in
  let justice = repeat (count 'j') (fun j -> Justice (literals sizes.(j))) in
  let fairness = literals (count 'f') in
  let gates = repeat (count 'a') gate in
  let symbols = Hashtbl.create 64 in
  read_symbols c ~is_binary (List.map (fun letter -> (letter, count letter)) [ 'i'; 'l'; 'o'; 'b'; 'c'; 'j'; 'f' ]) symbols;
  List.iter (visit definitions) (List.rev !used);
  let safety = List.map (fun signal -> Safety signal) (if bad = [] && justice = [] then outputs else bad) in
  { netlist = { inputs; latches; gates; constraints; fairness }; properties = safety @ justice; symbols }
