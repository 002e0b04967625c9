(* Reads the lines of a BTOR2 file. This file is trusted.

   The line with the id n is named 2n. The name 2n+1 is for what that line needs beside it. *)

open Verified
open Numerals

let unary_operators =
  [ ("not", UNot); ("inc", UInc); ("dec", UDec); ("neg", UNeg); ("redand", URedAnd); ("redor", URedOr); ("redxor", URedXor) ]

let binary_operators =
  [ ("and", BAnd); ("nand", BNand); ("or", BOr); ("nor", BNor); ("xor", BXor); ("xnor", BXnor); ("iff", BXnor);
    ("implies", BImplies); ("eq", BEq); ("neq", BNeq); ("sll", BShiftLeft); ("srl", BShiftRight false); ("sra", BShiftRight true);
    ("rol", BRol); ("ror", BRor); ("add", BAdd); ("sub", BSub); ("mul", BMul); ("smod", BSmod); ("udivo", BUdivo); ("sdivo", BSdivo) ]
  @ List.concat_map
      (fun (prefix, s) ->
        List.map (fun (keyword, o) -> (prefix ^ keyword, o))
          [ ("lt", BLt s); ("lte", BLte s); ("gt", BGt s); ("gte", BGte s); ("div", BDiv s); ("rem", BRem s);
            ("addo", BAddo s); ("subo", BSubo s); ("mulo", BMulo s) ])
      [ ("u", false); ("s", true) ]

let integer n = if n = 0 then Z0 else if n > 0 then Zpos (positive n) else Zneg (positive (-n))

let rec spelled radix digits =
  let append sum digit = Z.add (Z.mul (integer radix) sum) (integer (int_of_string (Printf.sprintf "0x%c" digit))) in
  if digits.[0] = '-' then Z.mul (integer (-1)) (spelled radix (String.sub digits 1 (String.length digits - 1)))
  else String.fold_left append Z0 digits

let own id = positive (2 * abs (int_of_string id))
let beside id = positive ((2 * int_of_string id) + 1)
let argument id = (own id, int_of_string id < 0)

(* Any words after those of an operator are its symbol. [w] is the number of bits of its sort. *)
let expression keyword w operands =
  let count word = unary (int_of_string word) in
  match (keyword, operands) with
  | ("input" | "state"), _ -> EFree w
  | "zero", _ -> EConst (w, integer 0)
  | "one", _ -> EConst (w, integer 1)
  | "ones", _ -> EConst (w, integer (-1))
  | "const", digits :: _ -> EConst (w, spelled 2 digits)
  | "constd", digits :: _ -> EConst (w, spelled 10 digits)
  | "consth", digits :: _ -> EConst (w, spelled 16 digits)
  | ("sext" | "uext"), a :: extra :: _ -> EExtend (keyword = "sext", argument a, count extra)
  | "slice", a :: upper :: lower :: _ -> ESlice (argument a, count lower, unary (int_of_string upper - int_of_string lower + 1))
  | "concat", high :: low :: _ -> EConcat (argument high, argument low)
  | "ite", condition :: a :: b :: _ -> EIte (argument condition, argument a, argument b)
  | "read", array :: index :: _ -> ERead (w, argument array, argument index)
  | "write", array :: index :: element :: _ -> EWrite (argument array, argument index, argument element)
  | _, a :: _ when List.mem_assoc keyword unary_operators -> EUnary (List.assoc keyword unary_operators, argument a)
  | _, a :: b :: _ when List.mem_assoc keyword binary_operators -> EBinary (List.assoc keyword binary_operators, argument a, argument b)
  | _ -> failwith "not a line of BTOR2"

let words line =
  let spaced = String.map (fun c -> if c = '\t' || c = '\012' then ' ' else c) (List.hd (String.split_on_char ';' line)) in
  List.filter (( <> ) "") (String.split_on_char ' ' spaced)

(* The design, and its properties in the order of `--index`, for a bound on the depth or none. *)
let read source depth =
  let sizes = Hashtbl.create 256 and firsts = Hashtbl.create 64 and nexts = Hashtbl.create 64 in
  let lines = ref [] and states = ref [] and constraints = ref [] and fairness = ref [] in
  let bad = ref [] and justice = ref [] and outputs = ref [] in
  let push list item = list := item :: !list in
  let bits id = match Hashtbl.find_opt sizes (abs (int_of_string id)) with Some n -> n | None -> failwith "no such line" in
  let measure id n = if n < 1 || n > max_unary then failwith "too wide" else Hashtbl.replace sizes (int_of_string id) n in
  let line = function
    | [] -> ()
    | id :: "sort" :: "bitvec" :: w :: _ -> measure id (int_of_string w)
    | id :: "sort" :: "array" :: index :: element :: _ -> measure id ((1 lsl min 32 (bits index)) * bits element)
    | _ :: "init" :: _ :: state :: value :: _ when bits value = bits state -> Hashtbl.replace firsts (int_of_string state) (argument value)
    | id :: "init" :: _ :: state :: element :: _ ->
        push lines (beside id, EFill (unary (bits state / bits element), argument element));
        Hashtbl.replace firsts (int_of_string state) (beside id, false)
    | _ :: "next" :: _ :: state :: value :: _ -> Hashtbl.replace nexts (int_of_string state) (argument value)
    | _ :: "constraint" :: a :: _ -> push constraints (argument a)
    | _ :: "fair" :: a :: _ -> push fairness (argument a)
    | _ :: "bad" :: a :: _ -> push bad (WordSafety (argument a, depth))
    | _ :: "justice" :: count :: all -> push justice (WordJustice (List.map argument (List.filteri (fun i _ -> i < int_of_string count) all)))
    | id :: "output" :: a :: _ ->
        push lines (beside id, EUnary (URedOr, argument a));
        push outputs (WordSafety ((beside id, false), depth))
    | id :: keyword :: sort :: operands ->
        measure id (bits sort);
        if keyword = "state" then push states id;
        push lines (own id, expression keyword (unary (bits sort)) operands)
    | _ -> failwith "not a line of BTOR2"
  in
  List.iter (fun text -> line (words text)) source;
  (* A state with no `next` takes the value of a new input. *)
  let register id =
    let next = Hashtbl.find_opt nexts (int_of_string id) in
    if next = None then push lines (beside id, EFree (unary (bits id)));
    { own_line = own id; next_value = Option.value next ~default:(beside id, false); first_value = Hashtbl.find_opt firsts (int_of_string id) }
  in
  let registers = List.map register (List.rev !states) in
  let stated = List.rev (!justice @ !bad) in
  ( { word_lines = List.rev !lines; registers; word_constraints = !constraints; word_fairness = !fairness },
    if stated = [] then List.rev !outputs else stated )
