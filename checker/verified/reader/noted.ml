(* The `hint` lines of an ontology's export, and the trees of exclusions that they spell. *)

open Verified

let of_int = Numbers.of_int
let to_int = Numbers.to_int
let unary = Numbers.unary

type lines = (string, int list) Hashtbl.t

let all (lines : lines) keyword = List.rev (Hashtbl.find_all lines keyword)
let members lines keyword = List.concat (all lines keyword)

(* The rest of each line, by its first number. *)
let by_first lines keyword =
  let table = Hashtbl.create 16 in
  List.iter (function first :: rest -> Hashtbl.replace table first rest | [] -> ()) (all lines keyword);
  table

let of_list hints : lines =
  let lines = Hashtbl.create 16 in
  List.iter (fun (keyword, numbers) -> Hashtbl.add lines keyword numbers) hints;
  lines

let joined = function [] -> NoLeaf | first :: later -> List.fold_left (fun l r -> Siblings (AsWholes, l, r)) first later
let by_pairs leaves = List.fold_left (fun l n -> Siblings (ByPairs, l, OneLeaf (of_int n))) NoLeaf leaves

(* As `exclude` in `formats/src/owl/problem/exclusion.rs`. *)
let rec halved leaves =
  let size = List.length leaves in
  let half is_left = halved (List.filteri (fun i _ -> i < size / 2 = is_left) leaves) in
  if size <= 32 then by_pairs leaves else Siblings (AsWholes, half true, half false)

let grower lines =
  let groups = by_first lines "group" and exact = by_first lines "exact" in
  let rec grow n =
    match Hashtbl.find_opt groups n with
    | Some [ l; r ] -> Siblings (UnderGroup (of_int n, Hashtbl.mem exact n), grow l, grow r)
    | _ -> OneLeaf (of_int n)
  in
  fun tops -> joined (List.map grow tops)

(* Calls [visit] with each subtree, and the way to it in reverse. *)
let rec walk visit way tree =
  visit way tree;
  match tree with Siblings (_, l, r) -> walk visit (false :: way) l; walk visit (true :: way) r | _ -> ()
