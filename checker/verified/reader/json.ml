(* The JSON that a certificate can have: its numbers are integers, and it nests only a little. *)

open Fault

type t =
  | Null
  | Bool of bool
  | Int of int
  | Large of int64  (** Unsigned, with more than 18 digits. *)
  | Text of string
  | Items of t list
  | Hints of Packed.t  (** The list of a propositional rule, if it is written plainly. *)
  | Fields of (string * t) list

type cursor = { text : string; mutable at : int }

let max_depth = 16

(* The end of the text reads as the end of a line. *)
let peek c = if c.at < String.length c.text then c.text.[c.at] else '\n'
let advance c = c.at <- c.at + 1
let rec skip_blanks c = match peek c with ' ' | '\t' | '\r' -> advance c; skip_blanks c | _ -> ()

let eat c char =
  if peek c <= ' ' then skip_blanks c;
  peek c = char && (advance c; true)

let expect c char = if not (eat c char) then wrong "expected `%c`" char

let take c length =
  if c.at + length > String.length c.text then wrong "it is cut off";
  c.at <- c.at + length;
  String.sub c.text (c.at - length) length

let rec digits c at n =
  match if at < String.length c.text then c.text.[at] else ' ' with
  | '0' .. '9' as d -> digits c (at + 1) ((10 * n) + Char.code d - 48)
  | _ -> c.at <- at; n

let number c =
  let is_negative = eat c '-' in
  let start = c.at in
  let n = digits c start 0 in
  let length = c.at - start in
  if length = 0 || (c.text.[start] = '0' && (length > 1 || is_negative)) then wrong "expected a value";
  if length <= 18 then Int (if is_negative then -n else n)
  else
    match Int64.of_string_opt ("0u" ^ String.sub c.text start length) with
    | Some n when not is_negative -> Large n
    | _ -> wrong "a number is out of range"

let code_unit c =
  let digits = take c 4 in
  match int_of_string_opt ("0x" ^ digits) with
  | Some unit when not (String.contains digits '_') -> unit
  | _ -> wrong "a bad escape"

let escape c =
  match take c 1 with
  | ("\"" | "\\" | "/") as itself -> Char.code itself.[0]
  | "b" -> 8
  | "t" -> 9
  | "n" -> 10
  | "f" -> 12
  | "r" -> 13
  | "u" ->
      let first = code_unit c in
      if first land 0xF800 <> 0xD800 then first
      else
        let second = if first < 0xDC00 && take c 2 = "\\u" then code_unit c else 0 in
        if second land 0xFC00 <> 0xDC00 then wrong "half a surrogate pair";
        0x10000 + ((first - 0xD800) lsl 10) + second - 0xDC00
  | _ -> wrong "a bad escape"

let string c =
  expect c '"';
  let rec pieces before start =
    match peek c with
    | ('"' | '\\') as char ->
        let piece = String.sub c.text start (c.at - start) in
        advance c;
        if char = '"' then match before with [] -> piece | _ -> String.concat "" (List.rev (piece :: before))
        else
          let encoded = Buffer.create 4 in
          Buffer.add_utf_8_uchar encoded (Uchar.of_int (escape c));
          pieces (Buffer.contents encoded :: piece :: before) c.at
    | '\000' .. '\031' -> wrong "a string is not closed"
    | _ -> advance c; pieces before start
  in
  pieces [] c.at

let keyword c word value = if take c (String.length word) = word then value else wrong "expected a value"

(* These are most of a long proof. Anything but short numbers between commas is left to [value]. *)
let hints c =
  let start = c.at and packed = Packed.create ~room:8 () in
  let rec more () =
    let first = c.at + 1 in
    let n = digits c first 0 in
    c.at > first && c.at - first < 10 && c.text.[first] <> '0'
    && (Packed.push packed n; match peek c with ',' -> more () | ']' -> advance c; true | _ -> false)
  in
  if peek c = '[' && more () then Some (Hints packed) else (c.at <- start; None)

let rec value c depth =
  if depth > max_depth then wrong "it is nested too deeply";
  skip_blanks c;
  match peek c with
  | '[' -> advance c; Items (if eat c ']' then [] else more_items c (depth + 1) [])
  | '{' -> advance c; Fields (if eat c '}' then [] else more_fields c (depth + 1) [])
  | '"' -> Text (string c)
  | 't' -> keyword c "true" (Bool true)
  | 'f' -> keyword c "false" (Bool false)
  | 'n' -> keyword c "null" Null
  | _ -> number c

and more_items c depth before =
  let before = value c depth :: before in
  if eat c ',' then more_items c depth before else (expect c ']'; List.rev before)

and more_fields c depth before =
  let name = string c in
  expect c ':';
  let plain = if String.equal name "propositional" then hints c else None in
  let before = (name, match plain with Some found -> found | None -> value c depth) :: before in
  if eat c ',' then more_fields c depth before else (expect c '}'; List.rev before)

(* Takes a line with its end. [None] if it is blank. *)
let line c =
  if eat c '\n' then None
  else
    let found = value c 0 in
    if not (eat c '\n') then wrong "trailing characters";
    Some found

(** {1 Taking values apart} *)

let unsigned = function Int n when 0 <= n && n < 1 lsl 32 -> n | _ -> wrong "expected an unsigned 32-bit number"
let signed = function Int n when -(1 lsl 31) <= n && n < 1 lsl 31 -> n | _ -> wrong "expected a 32-bit number"
let flag = function Bool b -> b | _ -> wrong "expected true or false"
let text = function Text s -> s | _ -> wrong "expected a string"
let items = function Items all -> all | _ -> wrong "expected a list"
let list item json = List.rev (List.rev_map item (items json))
let pair first second = function Items [ a; b ] -> (first a, second b) | _ -> wrong "expected a pair"

let count = function
  | Int n when n > 0 -> Numbers.of_int n
  | Large n -> Numbers.of_int64 n
  | _ -> wrong "expected a number from 1"

let variant = function
  | Text name -> (name, Null)
  | Fields [ only ] -> only
  | _ -> wrong "expected a name, or an object with one field"

let rec lookup name = function
  | [] -> None
  | (key, value) :: rest -> if String.equal key name then Some value else lookup name rest

(* The fields of an object that has none but these, and none twice. *)
let fields names = function
  | Fields all ->
      let rec check = function
        | [] -> all
        | (name, _) :: rest ->
            if not (List.exists (String.equal name) names) then wrong "unknown field `%s`" name;
            if Option.is_some (lookup name rest) then wrong "duplicate field `%s`" name;
            check rest
      in
      check all
  | _ -> wrong "expected an object"

let field all name read = match lookup name all with Some value -> read value | None -> wrong "missing field `%s`" name
let default all name read absent = match lookup name all with Some value -> read value | None -> absent
let optional all name read = match lookup name all with Some Null | None -> None | Some value -> Some (read value)
