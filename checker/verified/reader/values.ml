(* The hints for an ontology's data values. The checker tests them. *)

open Verified
open Noted

let demand_hash demand = of_int (1 + Hashtbl.hash_param 200 1000 demand)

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

(* The lines of each part, and those that some have in common. *)
let sections hints =
  let add (parts, common) ((keyword, _) as hint) =
    match (keyword, parts, common) with
    | "common", _, _ -> (parts, Some [])
    | _, _, Some earlier -> (parts, Some (hint :: earlier))
    | "part", _, _ -> ([ hint ] :: parts, None)
    | _, own :: earlier, _ -> ((hint :: own) :: earlier, None)
    | _ -> (parts, common)
  in
  let parts, common = List.fold_left add ([], None) hints and table latest_first = of_list (List.rev latest_first) in
  (List.rev_map table parts, table (Option.value common ~default:[]))

(* The numbers of the partitions that have lines in common, and the datatypes and literals of those lines. *)
let rec in_common = function
  | [] -> ([], Empty)
  | ("common" :: numbers) :: rest ->
      let name = function ("datatype" | "literal") :: n :: _ -> Some (of_int (int_of_string n)) | _ -> None in
      (List.map int_of_string numbers, names_set (List.filter_map name rest))
  | _ :: rest -> in_common rest

let number_in table n = of_int (Option.value (Hashtbl.find_opt table (to_int n)) ~default:1)

(* All but what [with_demands] adds. *)
let read o regions words hints lines different_trees =
  let grow = grower lines and calendar = members lines "calendar" and data = data_names lines in
  let own_lines, common = sections hints and groups = Hashtbl.create 16 and property_homes = Hashtbl.create 16 in
  let note_groups leaf = walk (fun _ -> function Siblings (UnderGroup (g, _), _, _) as t -> Hashtbl.replace groups (to_int g) (leaf, t) | _ -> ()) [] in
  let properties = Array.of_list (all lines "members") and common_covers = by_first common "cover" in
  let with_common, unguarded = in_common words in
  let common_trees = List.map grow (all common "regions") @ if calendar = [] then [] else [ by_pairs calendar ] in
  let typed = List.filter_map (function [ l; d ] -> Some (of_int l, of_int d) | _ -> None) (all lines "typed") in
  let part i own =
    let has_common = List.mem (i + 1) with_common in
    let region_tree = joined (List.map grow (all own "regions") @ if has_common then common_trees else []) in
    let ways = Hashtbl.create 16 and covers = by_first own "cover" in
    note_groups region_leaf region_tree;
    walk (fun way -> function OneLeaf n | Siblings (UnderGroup (n, _), _, _) -> Hashtbl.replace ways (to_int n) (List.rev way) | _ -> ()) [] region_tree;
    let data_list = if properties = [||] then List.of_seq (Hashtbl.to_seq_values data) else List.map (Hashtbl.find data) properties.(i) in
    List.iter (fun p -> Hashtbl.replace property_homes (to_int p) (i + 1)) data_list;
    { data_list; part_guard = Option.map of_int (List.nth_opt (members own "part") 0); region_tree; demand_list = [];
      typed_literals = (if has_common then typed else []);
      cover_ways = (fun d -> List.map (Hashtbl.find ways) (Hashtbl.find (if Hashtbl.mem covers (to_int d) then covers else common_covers) (to_int d))) }
  in
  let parts = List.mapi part own_lines in
  let compared = by_first lines "compared" and spare = by_first lines "spare" and bounded = by_first lines "bounded" in
  let dates = halved (members lines "dates") and about = Hashtbl.create 16 and homes = Hashtbl.create 16 in
  let describe (r, _) =
    let names = Hashtbl.find_opt spare (to_int r) in
    Option.iter (List.iter (fun k -> Hashtbl.replace homes k r)) names;
    Hashtbl.replace about (to_int r)
      { literal_tree = Option.fold ~none:dates ~some:grow (Hashtbl.find_opt compared (to_int r));
        spare_names = Option.map (List.map of_int) names; is_bounded = Hashtbl.mem bounded (to_int r) }
  in
  List.iter (fun p -> List.iter describe p.region_sizes) regions.partitions;
  List.iter (note_groups person_leaf) different_trees;
  Hashtbl.iter (fun _ hint -> note_groups literal_leaf hint.literal_tree) about;
  let foreign = names_set (List.concat_map snd regions.foreign_datatypes) in
  let said keyword = mem (names_set (List.filter_map (Hashtbl.find_opt data) (members lines keyword))) in
  ( { unknown_list = List.mapi (fun i _ -> of_int (i + 1)) (members lines "unknown");
      group_members = (fun g -> let leaf, tree = Hashtbl.find groups (to_int g) in List.map leaf (leaves_of tree));
      about_region = (fun r -> Hashtbl.find about (to_int r));
      is_own_region = (fun d -> List.mem (to_int d) calendar);
      is_unguarded = mem unguarded;
      single_literals = List.filter (mem foreign) (List.map (fun line -> of_int (List.hd line)) (all lines "one"));
      spare_home = (fun k -> Hashtbl.find homes (to_int k));
      definition_rank = ranks o;
      has_identity = Hashtbl.mem lines "identity"; gathers = Hashtbl.mem lines "gathers";
      said_watched = said "watched"; said_shared = said "shared"; demand_hash;
      property_home = number_in property_homes; unknown_home = (fun _ -> XH); definition_home = (fun _ -> XH) },
    parts )

(* Adds each demand that the concepts make, once, and the part of each unknown value and definition. *)
let with_demands o question regions hints =
  let alias = alias_in hints.of_values (all_datatypes regions) in
  let constraints = constraints_of o hints alias in
  let home p = to_int (hints.of_values.property_home p) and definitions = group (definitions_among constraints) in
  let found = Hashtbl.create 16 and unknown_homes = Hashtbl.create 16 and definition_homes = Hashtbl.create 16 and unknown_tests = ref [] in
  let note demanded demand_on demand_also demand_test =
    let demand = { demanded; demand_on; demand_also; demand_test } in
    Hashtbl.replace found (demand_hash demand, demand) ()
  in
  let rec asked_in part = function
    | VAtom (OfDefinition, t) when not (Hashtbl.mem definition_homes (to_int t)) ->
        Hashtbl.add definition_homes (to_int t) part;
        List.iter (asked_in part) (under definitions t)
    | VAtom _ -> ()
    | VNot t -> asked_in part t
    | VAnd ts -> List.iter (asked_in part) ts
  in
  let visit sign concept =
    (match concept with
    | CData (n, p, t) ->
        asked_in (home p) t;
        if sign && given_literal concept = None then note n p p t
    | CShares (p, q) when sign -> note XH p q (VAnd [])
    | CHolds (p, k) -> Hashtbl.replace unknown_homes (to_int k) (home p)
    | CValue (k, t) -> unknown_tests := (k, t) :: !unknown_tests
    | _ -> ());
    true
  in
  let search sign concept = ignore (each_part visit sign concept) in
  List.iter (function Throughout c -> search true c | _ -> ()) constraints;
  let in_atom query = function
    | sign, ClassAtom (c, _) -> search (not sign) (lower_class alias c)
    | _, DataRangeAtom (r, v) -> Option.iter (fun (p, _) -> asked_in (home (XO p)) (lower_range alias r)) (source_of query v)
    | _ -> ()
  in
  let names = all_named o hints in
  let in_rule query plan = if not (has_no_grounding plan.grounded (tried hints.starters names query plan)) then List.iter (in_atom query) query.signed_atoms in
  List.iter2 in_rule (live_queries constraints names) hints.rule_plans;
  List.iter (Option.iter (search true)) [ sought_concept o question hints alias; nameless_concept question hints alias ];
  List.iter (fun (k, t) -> asked_in (to_int (number_in unknown_homes k)) t) !unknown_tests;
  let demands = Hashtbl.create 16 and nowhere = List.length hints.part_list + 1 in
  Hashtbl.iter (fun (_, demand) () -> Hashtbl.add demands (home demand.demand_on) demand) found;
  { hints with
    part_list = List.mapi (fun i part -> { part with demand_list = Hashtbl.find_all demands (i + 1) }) hints.part_list;
    of_values =
      { hints.of_values with
        unknown_home = number_in unknown_homes;
        definition_home = (fun t -> of_int (Option.value (Hashtbl.find_opt definition_homes (to_int t)) ~default:nowhere)) } }
