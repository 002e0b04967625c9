(* The regions at which a plan asks for literals. Equal ones share the work of stepping on. *)

open Verified

type area = { id : int; region : region; population : int }

module Regions = Hashtbl.Make (struct
  type t = region

  let rec equal a b = a == b || match (a, b) with Split (l, r), Split (m, s) -> equal l m && equal r s | _ -> false
  let rec hash = function Nowhere -> 1 | Everywhere -> 2 | Split (l, r) -> Store.mix (Store.mix 3 (hash l)) (hash r)
end)

type move = Hop of symbol | Along_symbol of symbol | Along_automaton of positive

type t = {
  guides : guide;
  graph : graph;
  size : int;
  all : area Regions.t;
  unions : (string, area) Hashtbl.t;
  moves : (int * move, area) Hashtbl.t;
}

let create guides graph size =
  { guides; graph; size; all = Regions.create 16; unions = Hashtbl.create 16; moves = Hashtbl.create 16 }

(* The number of worlds inside a region, or else outside it. The count stops once it passes [most]. *)
let population ?(most = max_int) ~inside size region =
  let rec add sum size = function
    | Split (l, r) when sum <= most ->
        let half = Numbers.left_of size in
        add (add sum half l) (size - half) r
    | Nowhere when not inside -> sum + size
    | Everywhere when inside -> sum + size
    | _ -> sum
  in
  add 0 size region

let cached find add table key make =
  match find table key with Some found -> found | None -> let made = make () in add table key made; made

let of_region areas region =
  cached Regions.find_opt Regions.add areas.all region @@ fun () ->
  { id = Regions.length areas.all; region; population = population ~inside:true areas.size region }

let is_everywhere area = area.region == Everywhere

let merge areas all =
  match (List.find_opt is_everywhere all, List.sort_uniq (fun a b -> Int.compare a.id b.id) all) with
  | Some area, _ | None, [ area ] -> area
  | None, all ->
      let key = String.concat " " (List.map (fun area -> string_of_int area.id) all) in
      cached Hashtbl.find_opt Hashtbl.add areas.unions key @@ fun () -> of_region areas (union_of (fun area -> area.region) all)

(* An area that has every world that the move visits from this one. From a large area, finding them
   costs more than it saves. *)
let after areas move area =
  let visited route =
    match Option.bind route (fun route -> forwards areas.graph no_literals route false any_neighbour area.region) with
    | Some found ->
        (* A search from everywhere is the cheapest kind, as it need not first find where it may go. *)
        let region = union_of Fun.id (values found []) in
        if 2 * population ~inside:true areas.size region > areas.size then Everywhere else region
    | None -> Everywhere
  in
  if is_everywhere area then area
  else if 4 * area.population > areas.size then of_region areas Everywhere
  else
    cached Hashtbl.find_opt Hashtbl.add areas.moves (area.id, move) @@ fun () ->
    of_region areas
      (match move with
      | Along_symbol s -> visited (symbol_route areas.guides s)
      | Along_automaton a -> visited (automaton_route areas.guides a)
      | Hop s -> (
          match near_at areas.guides s with
          | Some near -> peers areas.graph (along near) area.region
          | None -> Everywhere))
