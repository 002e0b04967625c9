(* The hints for an ontology, from the `hint` lines of its export. The checker tests them. *)

open Verified
open Noted

(* ---- Plans *)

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
  let in_partition p =
    List.iter (value OfDatatype) (p.keywords @ List.map fst p.datatype_regions @ List.map (fun ((d, _), _) -> d) p.keyword_datatypes);
    List.iter (fun (r, _) -> value OfRegion r) p.region_sizes;
    List.iter (fun (l, _) -> value OfLiteral l) p.literal_regions
  in
  List.iter in_partition regions.partitions;
  each atoms "part" (fun _ g -> part_atom (of_int g));
  List.iter (fun (d, ls) -> value OfDatatype d; List.iter (value OfLiteral) ls) regions.foreign_datatypes;
  Hashtbl.iter (fun g _ -> Hashtbl.replace atoms g (group_atom (of_int g))) (by_first lines "group");
  Hashtbl.iter (fun l one -> Hashtbl.replace atoms (List.hd one) (literal_nominal (of_int l))) (by_first lines "one");
  Hashtbl.iter (fun _ -> List.iter (fun k -> Hashtbl.replace atoms k (spare_nominal (of_int k)))) (by_first lines "spare");
  each atoms "unknown" (fun i _ -> unknown_nominal (of_int (i + 1)));
  List.iter (fun (keyword, name) -> each atoms keyword (fun _ _ -> name)) [ ("named", named_atom); ("guard", guard_atom); ("class", class_atom XH) ];
  List.iter (fun (keyword, name) -> each actions keyword (fun _ _ -> name)) [ ("probe", probe_action); ("link", link_action); ("any", any_value_action) ];
  Hashtbl.iter (fun action p -> Hashtbl.replace actions action (data_action p)) (Values.data_names lines);
  Hashtbl.iter (fun action r -> Hashtbl.replace actions action (object_action (of_int (List.hd r)))) (by_first lines "object");
  (atoms, actions)

(* The hints, and the export's names with their numbers in the checker's problem. *)
let read o question regions names words =
  let hints = List.filter_map (function "hint" :: keyword :: numbers -> Some (keyword, List.map int_of_string numbers) | _ -> None) words in
  let lines = of_list hints in
  let person = added_persons lines and atoms, actions = invented o regions lines in
  let different_trees = List.map (grower lines) (all lines "different") and anonymous = List.nth_opt (plans "anonymous" hints) 0 in
  let is_class (kind, n, _) = (kind = "class" || kind = "auxiliary") && not (Hashtbl.mem atoms n) in
  let starters = Hashtbl.create 16 in
  (* The heads of many rules may have the same individuals. *)
  let sets = Hashtbl.create 16 in
  let set_of few = Areas.cached Hashtbl.find_opt Hashtbl.add sets (List.fold_left Store.mix 0 few, few) (fun () -> names_set (List.map person few)) in
  let note_starters keyword symbol =
    Hashtbl.iter (fun p few -> Hashtbl.replace starters (symbol (of_int p)) (List.length few, set_of few)) (by_first lines keyword)
  in
  note_starters "sources" (fun r -> object_symbol (Forward r));
  note_starters "targets" (fun r -> object_symbol (Backward r));
  note_starters "owners" (fun p -> data_symbol (XO p));
  let of_values, part_list = Values.read o regions words hints lines different_trees in
  let hints =
    { of_values; part_list; is_invited = Option.is_some (nameless_part question);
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
  let hints = { hints with rule_plans } in
  let renumber (kind, n, text) =
    let own = match kind with
      | "action" -> Hashtbl.find actions n
      | _ when Hashtbl.mem atoms n -> Hashtbl.find atoms n
      | "nominal" | "individual" -> person_nominal (person n)
      | _ -> class_in_problem (of_int n)
    in
    (kind, to_int own, text)
  in
  ((if has_data part_list then Values.with_demands o question regions hints else hints), List.map renumber names)
