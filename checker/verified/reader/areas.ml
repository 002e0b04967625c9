(* The regions at which a plan asks for literals. Equal ones share the work of stepping on. *)

open Verified

type area = { id : int; region : region; population : int; weight : int }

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
  degrees : int array;  (** For each world, the number of neighbours of all before it. *)
  all : area Regions.t;
  unions : (string, area) Hashtbl.t;
  moves : (int * move, area) Hashtbl.t;
}

let create guides graph size =
  let degrees = Array.make (size + 1) 0 in
  let add world (_, neighbours) = degrees.(world + 1) <- degrees.(world) + List.length neighbours; world + 1 in
  ignore (fold_leaves add graph.sites Everywhere 0);
  { guides; graph; size; degrees; all = Regions.create 16; unions = Hashtbl.create 16; moves = Hashtbl.create 16 }

(* Adds up the runs of worlds inside a region, or else outside it. It stops once the sum passes [most]. *)
let total of_run ~most ~inside areas region =
  let rec add sum first size half = function
    | Split (l, r) as both when sum <= most ->
        if half >= size && size > 1 then add sum first size (half / 2) both
        else add (add sum first half (half / 2) l) (first + half) (size - half) (half / 2) r
    | Nowhere when not inside -> sum + of_run first size
    | Everywhere when inside -> sum + of_run first size
    | _ -> sum
  in
  add 0 0 areas.size (Numbers.left_of areas.size) region

let population = total (fun _ size -> size) ~most:max_int ~inside:true

(* The number of their neighbours, which is about what a step from them costs. *)
let weight ~most ~inside areas = total (fun first size -> areas.degrees.(first + size) - areas.degrees.(first)) ~most ~inside areas

let cached find add table key make =
  match find table key with Some found -> found | None -> let made = make () in add table key made; made

let of_region areas region =
  cached Regions.find_opt Regions.add areas.all region @@ fun () ->
  { id = Regions.length areas.all; region; population = population areas region; weight = weight ~most:max_int ~inside:true areas region }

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
  let visited = function
    | None -> Everywhere
    | Some route ->
        (* A search from everywhere is the cheapest kind, as it need not first find where it may go. So a long one is given up. *)
        let rec search rounds state =
          match round areas.graph route.ahead no_literals false any_neighbour anywhere state with
          | Inl next -> if rounds = 0 then Everywhere else search (rounds - 1) next
          | Inr found -> union_of Fun.id (values found [])
        in
        let region = search (16 + (areas.size / 16)) (Empty, [ (XH, area.region) ]) in
        if 2 * population areas region > areas.size then Everywhere else region
  in
  if is_everywhere area then area
  else if 4 * area.population > areas.size then of_region areas Everywhere
  else
    cached Hashtbl.find_opt Hashtbl.add areas.moves (area.id, move) @@ fun () ->
    of_region areas
      (match move with
      | Along_symbol s -> visited (areas.guides.symbol_route s)
      | Along_automaton a -> visited (automaton_route areas.guides a)
      | Hop s -> (
          match near_at areas.guides s with
          | Some near -> union (staying near area.region) (peers areas.graph near.short_letters any_neighbour area.region)
          | None -> Everywhere))
