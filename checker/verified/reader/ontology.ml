(* The hints for an ontology, from the `hint` lines of its export. The checker tests them. *)

open Verified

let of_int = Numbers.of_int
let to_int = Numbers.to_int

type lines = (string, int list) Hashtbl.t

let all (lines : lines) keyword = List.rev (Hashtbl.find_all lines keyword)
let members lines keyword = List.concat (all lines keyword)

(* The rest of each line, by its first number. *)
let by_first lines keyword =
  let table = Hashtbl.create 16 in
  List.iter (function first :: rest -> Hashtbl.replace table first rest | [] -> ()) (all lines keyword);
  table

(* ---- Trees of exclusions *)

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

(* ---- Plans *)

let rec unary n = if n <= 0 then O else S (unary (n - 1))

(* A branch comes after all that is said beyond it. *)
let plans keyword hints =
  let finished = ref [] and current = ref None and items = Hashtbl.create 16 in
  (* Among anonymous individuals there is no value, and so a vertex has no bit for that. *)
  let vertex n = of_int (if keyword = "anonymous" then n / 2 else n) in
  let said_at vertex = List.rev (Hashtbl.find_all items vertex) in
  let chain said = List.fold_right (fun say rest -> say rest) said Rolled in
  let finish () =
    (match !current with
    | Some (is_about_root :: root :: grounded) ->
        let said = said_at root and head = Hashtbl.find_opt items 0 in
        let first, second =
          match (said, head) with
          | _ when keyword = "anonymous" -> (said, [])
          | _, Some head when is_about_root = 1 -> (List.filter (( != ) head) said, [ head ])
          | first :: rest, _ when root land 1 = 1 -> ([ first ], rest)
          | _ -> ([], said)
        in
        finished := { grounded = List.map of_int grounded; tried_at = (fun _ -> None); plan_root = vertex root; condition_plan = chain first; violation_plan = chain second } :: !finished
    | _ -> ());
    Hashtbl.reset items;
    current := None
  in
  let add = function
    | (("rule" | "anonymous") as kind), start -> finish (); if kind = keyword then current := Some start
    | "say", [ here; i ] ->
        let say rest = SayFact (unary i, rest) in
        Hashtbl.add items here say;
        (* The last of these is the head, if that is about one vertex. *)
        Hashtbl.replace items 0 say
    | "refer", [ here; i; back; _ ] -> Hashtbl.add items here (fun rest -> SayReference (unary i, back = 1, rest))
    | "along", [ here; i; back; there ] ->
        let beyond = chain (said_at there) in
        Hashtbl.add items here (fun rest -> GoAlong (unary i, back = 1, vertex there, beyond, rest))
    | "jump", [ here; there ] ->
        let beyond = chain (said_at there) in
        Hashtbl.add items here (fun rest -> GoAnywhere (vertex there, beyond, rest))
    | _ -> ()
  in
  List.iter add hints;
  finish ();
  List.rev !finished

(* Gives each grounded variable the first end of the body that has as many individuals as were tried. *)
let narrowed count queries plans sizes =
  let narrow (query, plan) sizes =
    let ends = List.mapi (fun i (x, s) -> (i, x, count s)) (body_ends query) in
    let choice k size = List.find_map (fun (i, x, few) -> if x = IndividualVariable k && few = Some size then Some (unary i) else None) ends in
    let chosen = List.map2 (fun k size -> (k, choice k size)) plan.grounded sizes in
    { plan with tried_at = (fun k -> List.assoc k chosen) }
  in
  (* A rule with no atom has no sizes. *)
  let step sizes ((query, plan) as both) = if query.signed_atoms = [] then (sizes, plan) else (List.tl sizes, narrow both (List.hd sizes)) in
  snd (List.fold_left_map step sizes (List.combine queries plans))

(* ---- Values *)

let demand_hash demand = of_int (1 + Hashtbl.hash_param 200 1000 demand)

(* Each demand that the concepts make, once. *)
let demands o question regions hints =
  let alias = alias_in hints.of_values (group regions.datatype_regions) and found = Hashtbl.create 16 in
  let note demanded demand_on demand_also demand_test =
    let demand = { demanded; demand_on; demand_also; demand_test } in
    Hashtbl.replace found (demand_hash demand, demand) ()
  in
  let visit sign concept =
    (match concept with
    | CData (n, p, t) when sign && given_literal concept = None -> note n p p t
    | CShares (p, q) when sign -> note XH p q (VAnd [])
    | _ -> ());
    true
  in
  let search sign concept = ignore (each_part visit sign concept) and constraints = constraints_of o hints alias in
  List.iter (function Throughout c -> search true c | _ -> ()) constraints;
  let in_query query = List.iter (function sign, ClassAtom (c, _) -> search (not sign) (lower_class alias c) | _ -> ()) query.signed_atoms in
  let names = all_named o hints in
  let in_rule query plan = if not (has_no_grounding plan.grounded (tried hints.starters names query plan)) then in_query query in
  List.iter2 in_rule (live_queries constraints names) hints.rule_plans;
  Option.iter (search true) (sought_concept o question hints alias);
  List.of_seq (Seq.map snd (Hashtbl.to_seq_keys found))

let ranks o =
  let defined = Hashtbl.create 16 and known = Hashtbl.create 16 in
  List.iter (function DatatypeDefinition (t, r) -> Hashtbl.replace defined (to_int t) r | _ -> ()) o.owl_axioms;
  let rec rank t =
    if not (Hashtbl.mem known t) then (
      Hashtbl.replace known t 0;
      Hashtbl.replace known t (Option.fold ~none:0 ~some:height (Hashtbl.find_opt defined t)));
    Hashtbl.find known t
  and height = function
    | DefinedDatatype t -> 1 + rank (to_int t)
    | DataComplementOf r -> height r
    | DataIntersectionOf rs | DataUnionOf rs -> List.fold_left (fun most r -> max most (height r)) 0 rs
    | _ -> 0
  in
  fun t -> unary (rank (to_int t))

let data_names lines =
  let table = Hashtbl.create 16 in
  Hashtbl.iter (fun action own -> Hashtbl.replace table action (XO (of_int (List.hd own)))) (by_first lines "data");
  List.iter (fun action -> Hashtbl.replace table action XH) (members lines "open");
  table

let value_hints o regions lines different_trees =
  let grow = grower lines and calendar = members lines "calendar" and data = data_names lines in
  let region_tree = joined (List.map grow (all lines "regions") @ if calendar = [] then [] else [ by_pairs calendar ]) in
  let compared = by_first lines "compared" and spare = by_first lines "spare" and bounded = by_first lines "bounded" in
  let dates = halved (members lines "dates") and about = Hashtbl.create 16 and homes = Hashtbl.create 16 in
  let describe (r, _) =
    let names = Hashtbl.find_opt spare (to_int r) in
    Option.iter (List.iter (fun k -> Hashtbl.replace homes k r)) names;
    Hashtbl.replace about (to_int r)
      { literal_tree = Option.fold ~none:dates ~some:grow (Hashtbl.find_opt compared (to_int r));
        spare_names = Option.map (List.map of_int) names; is_bounded = Hashtbl.mem bounded (to_int r) }
  in
  List.iter describe regions.region_sizes;
  let groups = Hashtbl.create 16 and ways = Hashtbl.create 16 and covers = by_first lines "cover" in
  let note_groups leaf = walk (fun _ -> function Siblings (UnderGroup (g, _), _, _) as t -> Hashtbl.replace groups (to_int g) (leaf, t) | _ -> ()) [] in
  List.iter (note_groups person_leaf) different_trees;
  note_groups region_leaf region_tree;
  Hashtbl.iter (fun _ hint -> note_groups literal_leaf hint.literal_tree) about;
  walk (fun way -> function OneLeaf n | Siblings (UnderGroup (n, _), _, _) -> Hashtbl.replace ways (to_int n) (List.rev way) | _ -> ()) [] region_tree;
  let said keyword = mem (names_set (List.filter_map (Hashtbl.find_opt data) (members lines keyword))) in
  { data_list = List.of_seq (Hashtbl.to_seq_values data);
    unknown_list = List.mapi (fun i _ -> of_int (i + 1)) (members lines "unknown");
    group_members = (fun g -> let leaf, tree = Hashtbl.find groups (to_int g) in List.map leaf (leaves_of tree));
    region_tree;
    about_region = (fun r -> Hashtbl.find about (to_int r));
    is_own_region = (fun d -> List.mem (to_int d) calendar);
    cover_ways = (fun d -> List.map (Hashtbl.find ways) (Hashtbl.find covers (to_int d)));
    typed_literals = List.filter_map (function [ l; d ] -> Some (of_int l, of_int d) | _ -> None) (all lines "typed");
    spare_home = (fun k -> Hashtbl.find homes (to_int k));
    definition_rank = ranks o;
    has_identity = Hashtbl.mem lines "identity"; gathers = Hashtbl.mem lines "gathers";
    said_watched = said "watched"; said_shared = said "shared";
    demand_list = []; demand_hash }

(* ---- Names *)

(* The name of each individual that the translation has added. *)
let added_persons lines =
  let table = Hashtbl.create 16 in
  List.iteri (fun i atom -> Hashtbl.replace table atom (XI (of_int (i + 1)))) (List.concat_map (members lines) [ "guests"; "hub"; "anyone" ]);
  fun atom -> Option.value (Hashtbl.find_opt table atom) ~default:(XO (of_int atom))

(* The names in the checker's problem for the atoms, and for the programs, that are no class and no individual. *)
let invented o regions lines =
  let atoms = Hashtbl.create 64 and actions = Hashtbl.create 64 in
  let value kind n = Hashtbl.replace atoms (to_int n) (value_atom kind n) in
  let each table keyword name = List.iteri (fun i n -> Hashtbl.replace table n (name i n)) (members lines keyword) in
  let rec in_range = function
    | Datatype d -> value OfDatatype d
    | DefinedDatatype t -> value OfDefinition t
    | DataOneOf ls -> List.iter (value OfLiteral) ls
    | DataComplementOf r -> in_range r
    | DataIntersectionOf rs | DataUnionOf rs -> List.iter in_range rs
    | AnyLiteral -> ()
  in
  List.iter (function DatatypeDefinition (t, r) -> value OfDefinition t; in_range r | _ -> ()) o.owl_axioms;
  List.iter (fun (d, _) -> value OfDatatype d) regions.datatype_regions;
  List.iter (fun (r, _) -> value OfRegion r) regions.region_sizes;
  List.iter (fun (l, _) -> value OfLiteral l) regions.literal_regions;
  List.iter (fun (d, ls) -> value OfDatatype d; List.iter (value OfLiteral) ls) regions.foreign_datatypes;
  Hashtbl.iter (fun g _ -> Hashtbl.replace atoms g (group_atom (of_int g))) (by_first lines "group");
  Hashtbl.iter (fun l one -> Hashtbl.replace atoms (List.hd one) (literal_nominal (of_int l))) (by_first lines "one");
  Hashtbl.iter (fun _ -> List.iter (fun k -> Hashtbl.replace atoms k (spare_nominal (of_int k)))) (by_first lines "spare");
  each atoms "unknown" (fun i _ -> unknown_nominal (of_int (i + 1)));
  List.iter (fun (keyword, name) -> each atoms keyword (fun _ _ -> name)) [ ("named", named_atom); ("guard", guard_atom); ("class", class_atom XH) ];
  List.iter (fun (keyword, name) -> each actions keyword (fun _ _ -> name)) [ ("probe", probe_action); ("link", link_action); ("any", any_value_action) ];
  Hashtbl.iter (fun action p -> Hashtbl.replace actions action (data_action p)) (data_names lines);
  Hashtbl.iter (fun action r -> Hashtbl.replace actions action (object_action (of_int (List.hd r)))) (by_first lines "object");
  (atoms, actions)

(* The hints, and the export's names with their numbers in the checker's problem. *)
let read o question regions names words =
  let hints = List.filter_map (function "hint" :: keyword :: numbers -> Some (keyword, List.map int_of_string numbers) | _ -> None) words in
  let lines = Hashtbl.create 64 in
  List.iter (fun (keyword, numbers) -> Hashtbl.add lines keyword numbers) hints;
  let person = added_persons lines and atoms, actions = invented o regions lines in
  let different_trees = List.map (grower lines) (all lines "different") and anonymous = List.nth_opt (plans "anonymous" hints) 0 in
  let is_class (kind, n, _) = (kind = "class" || kind = "auxiliary") && not (Hashtbl.mem atoms n) in
  let starters = Hashtbl.create 16 in
  let note_starters keyword symbol =
    Hashtbl.iter (fun p few -> Hashtbl.replace starters (symbol (of_int p)) (List.length few, names_set (List.map person few))) (by_first lines keyword)
  in
  note_starters "sources" (fun r -> object_symbol (Forward r));
  note_starters "targets" (fun r -> object_symbol (Backward r));
  note_starters "owners" (fun p -> data_symbol (XO p));
  let hints =
    { of_values = value_hints o regions lines different_trees;
      value_mode = (if Hashtbl.mem lines "guard" then AreGuarded else if Hashtbl.mem lines "bare" then AreBare else AreCopies);
      object_list = List.map (fun line -> of_int (List.nth line 1)) (all lines "object");
      person_list = List.map person (members lines "persons");
      class_list = List.filter_map (fun ((_, n, _) as name) -> if is_class name then Some (XO (of_int n)) else None) names;
      guest_list = List.mapi (fun i _ -> of_int (i + 1)) (members lines "guests");
      hub = Option.map person (List.nth_opt (members lines "hub") 0);
      has_rules = Hashtbl.mem lines "named"; has_link = Hashtbl.mem lines "link";
      starters = (fun s -> if Hashtbl.length starters = 0 then None else Option.map snd (Hashtbl.find_opt starters s));
      different_trees; rule_plans = plans "rule" hints;
      anonymous_root = Option.fold ~none:XH ~some:(fun plan -> plan.plan_root) anonymous;
      anonymous_plan = Option.fold ~none:Rolled ~some:(fun plan -> plan.condition_plan) anonymous }
  in
  let rule_plans =
    if Hashtbl.length starters = 0 then hints.rule_plans
    else
      let queries = live_queries (constraints_of o hints (fun _ -> None)) (all_named o hints) in
      narrowed (fun s -> Option.map fst (Hashtbl.find_opt starters s)) queries hints.rule_plans (all lines "tried")
  in
  let demand_list = if hints.of_values.data_list = [] then [] else demands o question regions { hints with rule_plans } in
  let renumber (kind, n, text) =
    let own = match kind with
      | "action" -> Hashtbl.find actions n
      | _ when Hashtbl.mem atoms n -> Hashtbl.find atoms n
      | "nominal" | "individual" -> person_nominal (person n)
      | _ -> class_in_problem (of_int n)
    in
    (kind, to_int own, text)
  in
  ({ hints with rule_plans; of_values = { hints.of_values with demand_list } }, List.map renumber names)
