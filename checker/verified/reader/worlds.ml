(* Collects the records of one model. *)

open Verified
open Fault
open Json

type link = { source : int; target : int; mutable label : symbol list; times : positive }

module Atoms = Hashtbl.Make (struct
  type t = int

  let equal = Int.equal
  (* The low bits of an ontology's atoms are all alike. *)
  let hash key = key lxor (key lsr 5)
end)

type t = {
  mutable size : int;
  copies : Packed.t;
  mutable listed : link list;
  mutable looping : (int * symbol) list;
  holding : (atom * Packed.t) Atoms.t;
}

let create () = { size = 0; copies = Packed.create (); listed = []; looping = []; holding = Atoms.create 16 }

let add_atom model (atom, key) =
  let _, worlds = Areas.cached Atoms.find_opt Atoms.add model.holding key (fun () -> (atom, Packed.create ())) in
  if worlds.length > 0 && Packed.get worlds (worlds.length - 1) = model.size then wrong "it lists an atom twice";
  Packed.push worlds model.size

let add model declared all links =
  Declared.next_id all model.size;
  List.iter (add_atom model) (field all "atoms" (list (Declared.atom declared)));
  model.listed <- List.rev_append links model.listed;
  model.size <- model.size + 1

let add_world model declared json =
  let all = fields [ "id"; "atoms"; "edges" ] json in
  let edge json =
    let a, target = pair (Declared.label declared) unsigned json in
    { source = model.size; target; label = a; times = XH }
  in
  add model declared all (field all "edges" (list edge))

let add_folded model declared json =
  Declared.needs_version_2 declared;
  let all = fields [ "id"; "atoms"; "copied"; "loops"; "links" ] json in
  let link = function
    | Items [ (Items (_ :: _) as label); target; times ] ->
        { source = model.size; target = unsigned target; label = list (Declared.symbol declared) label; times = count times }
    | _ -> wrong "a link is a label that is not empty, a target and a number"
  in
  let loop json = (model.size, Forward (Declared.action declared json)) in
  if default all "copied" flag false then Packed.push model.copies model.size;
  model.looping <- default all "loops" (list loop) [] @ model.looping;
  add model declared all (default all "links" (list link) [])

let check_targets model = if List.exists (fun link -> link.target >= model.size) model.listed then wrong "an edge leads to no world"

let symbols model = List.rev_append (List.rev_map snd model.looping) (List.concat_map (fun link -> link.label) model.listed)

(* The region of some worlds, given in order, in the tree of [Numbers.keys]. *)
let region size (worlds : Packed.t) =
  let next = ref 0 in
  let rec part first size half =
    if !next = worlds.length || Packed.get worlds !next >= first + size then Nowhere
    else if size = 1 then (incr next; Everywhere)
    else if half >= size then part first size (half / 2)
    else
      let left = part first half (half / 2) in
      halves left (part (first + half) (size - half) (half / 2))
  in
  part 0 size (Numbers.left_of size)

let rec layout keys first size =
  if size = 1 then Leaf keys.(first)
  else
    let half = Numbers.left_of size in
    let left = layout keys first half in
    Fork (left, layout keys (first + half) (size - half))

(* Makes one link of all that join the same two copies, and loops of a single world's links to itself. *)
let joined model =
  let is_copied = Array.make model.size false and loops = ref model.looping in
  for i = 0 to model.copies.length - 1 do is_copied.(Packed.get model.copies i) <- true done;
  let links = ref [] and by_later_end = Array.make model.size [] in
  let sort ({ source; target; label; times } as link) =
    if is_copied.(target) then links := link :: !links
    else if times <> XH then wrong "world %d links several times to the single world %d" source target
    else if source = target then List.iter (fun s -> loops := (source, s) :: !loops) label
    else by_later_end.(Int.max source target) <- link :: by_later_end.(Int.max source target)
  in
  List.iter sort model.listed;
  (* By its earlier end, the last link that was kept. *)
  let kept = Array.make model.size { source = 0; target = 0; label = []; times = XH } in
  let join later ({ source; target; label; _ } as link) =
    let other = kept.(Int.min source target) in
    if Int.max other.source other.target = later then other.label <- (if other.source = source then label else List.map flip label) @ other.label
    else (kept.(Int.min source target) <- link; links := link :: !links)
  in
  Array.iteri (fun later -> List.iter (join later)) by_later_end;
  (!links, !loops)

let finish (declared : Declared.t) model =
  check_targets model;
  let keys = Numbers.keys model.size and links, loops = joined model in
  let link i { source; target; label; times } =
    (* Only links to copies need numbers. *)
    { link_number = (if model.copies.length = 0 then XH else Numbers.of_int (i + 1));
      link_source = keys.(source); link_target = keys.(target);
      link_letters = (match label with [ _ ] -> label | _ -> List.sort_uniq compare label); link_times = times }
  in
  let ranks = ref Empty in
  if model.copies.length > 0 then Array.iteri (fun world key -> ranks := put !ranks key (Numbers.of_int (world + 1))) keys;
  let home homes o =
    match Atoms.find_opt model.holding (Numbers.to_int (atom_key (Nominal o))) with
    | Some (_, worlds) when worlds.length = 1 -> put homes o keys.(Packed.get worlds 0)
    | _ -> wrong "the nominal that is atom %d does not hold at exactly one world" (Numbers.to_int o)
  in
  let fact _ (atom, worlds) facts = match atom with Proposition p -> put facts p (region model.size worlds) | Nominal _ -> facts in
  { model_shape =
      { layout = layout keys 0 model.size; copied_sites = region model.size model.copies;
        links = snd (List.fold_left (fun (i, all) one -> (i + 1, link i one :: all)) (0, []) links);
        loops = group (List.rev_map (fun (world, s) -> (keys.(world), s)) loops); ranks = !ranks; root = keys.(0) };
    facts = Atoms.fold fact model.holding Empty;
    homes = List.fold_left home Empty declared.nominals;
    planner = Plan.make declared.store model.size }
