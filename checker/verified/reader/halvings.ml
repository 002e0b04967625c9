(* The halves of many disjoint properties, as `keep_apart` in `formats/src/owl/problem/axioms.rs` makes them. The checker tests them. *)

open Verified

let read ontology words =
  let by_axiom = Hashtbl.create 16 and groups = Hashtbl.create 16 in
  let note = function "hint" :: "halved" :: position :: names -> Hashtbl.replace by_axiom (int_of_string position) (List.map int_of_string names) | _ -> () in
  List.iter note words;
  (* A half takes its name before its own halves do. *)
  let halve is_data properties names =
    let names = ref names in
    let rec halves all =
      let middle = List.length all / 2 in
      let left = half (List.filteri (fun i _ -> i < middle) all) in
      (left, half (List.filteri (fun i _ -> i >= middle) all))
    and half = function
      | [ only ] -> OneProperty only
      | all ->
          let name = List.hd !names in
          names := List.tl !names;
          Hashtbl.replace groups (is_data, name) all;
          let left, right = halves all in
          Halved (Numbers.of_int name, left, right)
    in
    Some (halves properties)
  in
  let of_axiom position axiom =
    match (axiom, Hashtbl.find_opt by_axiom (position + 1)) with
    | DisjointObjectProperties rs, Some names -> halve false rs names
    | DisjointDataProperties ps, Some names -> halve true (List.map (fun p -> Forward p) ps) names
    | _ -> None
  in
  { halves_of = (if Hashtbl.length by_axiom = 0 then [] else List.mapi of_axiom ontology.owl_axioms);
    under_group = (fun is_data p -> Hashtbl.find_opt groups (is_data, Numbers.to_int p)) }
