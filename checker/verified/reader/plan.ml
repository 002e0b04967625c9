(* Plans the evaluation of a model. One walk down the terms finds the region at which each literal
   is asked, and the tasks then go up in the opposite order. *)

open Verified

(* What a step or a count of the problem asks. *)
let question store node =
  let edge = function Is t -> (match Store.node store t with TEdge s -> Some s | _ -> None) | No _ -> None in
  let along n s other =
    match (other, Store.node store (term_of other)) with
    | _, TAnd [] -> Some (Successors (n, s, other))
    | Is _, TSwap l -> Some (Successors (n, s, l))
    | No _, TSwap l -> Some (Successors (n, s, neg l))
    | _, TSame -> Some (Looping s)
    | _, TEdge r -> Some (Overlapping (s, r))
    | _ -> None
  in
  match node with
  | TStep (s, l) -> Some (Successors (XH, s, l))
  | TCount (Npos n, Is body) -> (
      match Store.node store body with
      | TEdge s -> if n = XH then Some (Overlapping (s, s)) else along n s truth
      | TAnd [ a; b ] -> ( match (edge a, edge b) with Some s, _ -> along n s b | _, Some s -> along n s a | _ -> None)
      | _ -> None)
  | _ -> None

let symbols = function Successors (_, s, _) | Looping s -> [ s ] | Overlapping (s, r) -> [ s; r ]
let number = term_of
let is_plain = function Is _ -> true | No _ -> false

(* By term: does it need some atom to hold nearby? Few worlds have such a term, as a rule, and it is
   cheap to find them all from those atoms. *)
let sparse_terms (store : Store.t) last =
  let sparse = Array.make (last + 1) false in
  let is_sparse l = is_plain l && sparse.(number l) in
  for t = 1 to last do
    sparse.(t) <-
      (match Store.node store t with
      | TAtom _ -> true
      | TAnd parts -> List.exists is_sparse parts
      | TReach (_, _, l) -> is_sparse l
      | other -> ( match question store other with Some q -> is_sparse (sought q) | None -> false))
  done;
  sparse

(* By term: if it is a nest of conjunctions of boxes with one operand, the body of their steps and their number. *)
let box_terms (store : Store.t) last =
  let boxes = Array.make (last + 1) None in
  let in_part = function
    | Is t -> boxes.(t)
    | No t -> ( match Store.node store t with TStep (_, body) -> Some (body, 1) | _ -> None)
  in
  (* Shared parts count each time, so the number has a limit. *)
  let add found part =
    match (found, in_part part) with Some (k, m), Some (l, n) when literal_eqb k l && m + n <= last -> Some (k, m + n) | _ -> None
  in
  for t = 1 to last do
    match Store.node store t with TAnd (first :: later) -> boxes.(t) <- List.fold_left add (in_part first) later | _ -> ()
  done;
  boxes

(* From so many on, one pass over the worlds costs less than one for each box. *)
let min_boxes = 4

type t = {
  store : Store.t;
  areas : Areas.t;
  extent : atom -> region;
  thorough : bool;
  sparse : bool array;
  boxes : (literal * int) option array;
  asked : Areas.area list array;  (** By [literal_key]. *)
  guards : (int, Areas.area) Hashtbl.t;
  mutable tasks : task list;
}

let slot = literal_key

(* The first to ask for a literal is the last to use it. A claim is kept to the end. *)
let ask ?(is_claim = false) plan area l =
  match plan.asked.(slot l) with
  | latest :: _ when latest == area -> ()
  | earlier ->
      if earlier == [] && not (is_claim || number l = 1) then plan.tasks <- Forget l :: plan.tasks;
      plan.asked.(slot l) <- area :: earlier

(* The worlds of the rarest atom that is one of these parts. *)
let guard plan area parts =
  let rarer (least : Areas.area) l =
    match (l, Store.node plan.store (term_of l)) with
    | Is _, TAtom a ->
        let own = Areas.cached Hashtbl.find_opt Hashtbl.add plan.guards (number l) (fun () -> Areas.of_region plan.areas (plan.extent a)) in
        if own.population < least.population then own else least
    | _ -> least
  in
  List.fold_left rarer area parts

(* Where the operands of a search are known everywhere, it may as well be made from everywhere. *)
let widened (area : Areas.area) beyond = if Areas.is_everywhere beyond then Everywhere else area.region

let is_lighter areas (area : Areas.area) inside known =
  let most = area.weight / 4 in
  Areas.weight ~most ~inside areas known < most

(* The task for many boxes at once, if the literal is such. *)
let boxes plan l (area : Areas.area) =
  match plan.boxes.(number l) with
  | Some (body, count) when is_plain l && count >= min_boxes -> (
      let depth = Numbers.unary count in
      match boxes_in (Store.growing plan.store) body depth [] l with
      | Some symbols when Option.is_some (near_any plan.areas.guides symbols) ->
          List.iter (fun s -> ask plan (Areas.after plan.areas (Hop s) area) (neg body)) symbols;
          Some (Boxes (l, body, depth, area.region, is_lighter plan.areas area))
      | _ -> None)
  | _ -> None

let count plan l (area : Areas.area) q ask =
  let affirm = is_plain l and areas = plan.areas in
  let is_simple s = match near_at areas.guides s with Some near -> near.simple | None -> false in
  let stays_near = (affirm && not plan.thorough) || List.for_all is_simple (symbols q) in
  let beyond = Areas.after areas (if stays_near then Hop (direction q) else Along_symbol (direction q)) area in
  ask beyond (sought q);
  Count (affirm, q, (if is_step q && not (stays_near || affirm) then widened area beyond else area.region), is_lighter areas area)

(* Asks for the operands of a literal, and gives its own task. *)
let task plan l (area : Areas.area) =
  (* A term surely fails where it does not possibly hold, so a negation passes to the operands. *)
  let ask area operand = ask plan area (if is_plain l then operand else neg operand) in
  match Store.node plan.store (term_of l) with
  | TAnd parts ->
      (* Beside an atom, a part matters only where that atom holds. Without this, each
         `global p -> [a]q` would cost as much as the whole model. *)
      let guarded = lazy (guard plan area parts) in
      let is_cheap part =
        plan.sparse.(number part) && match Store.node plan.store (term_of part) with TAnd _ -> false | _ -> true
      in
      List.iter (fun part -> ask (if is_cheap part || not (Areas.is_everywhere area) then area else Lazy.force guarded) part) parts;
      Unfold (l, area.region)
  | TReach (a, _, target) ->
      let beyond = Areas.after plan.areas (Along_automaton a) area in
      List.iter (ask beyond) (target :: tests_of (Store.automaton plan.store a));
      Unfold (l, widened area beyond)
  | other -> ( match question plan.store other with Some q -> count plan l area q ask | None -> Unfold (l, area.region))

let make (store : Store.t) size guides graph extent thorough claims =
  let last = List.fold_left (fun last (l, _) -> Int.max last (number l)) 1 claims in
  let plan =
    { store; areas = Areas.create guides graph size; extent; thorough; sparse = sparse_terms store last; boxes = box_terms store last;
      asked = Array.make ((2 * last) + 2) []; guards = Hashtbl.create 16; tasks = [] }
  in
  List.iter (fun (l, region) -> ask ~is_claim:true plan (Areas.of_region plan.areas region) l) claims;
  (* Term 1 is [true], which the checker knows. *)
  for t = last downto 2 do
    let node = Store.node store t in
    let add l =
      let own =
        match (plan.asked.(slot l), node) with
        | [], _ -> None
        | _, TAtom _ -> Some (Unfold (l, Everywhere))
        | asked, _ -> (
            let area = Areas.merge plan.areas asked in
            match boxes plan l area with None -> Some (task plan l area) | found -> found)
      in
      Option.iter (fun own -> plan.tasks <- own :: plan.tasks) own
    in
    add (Is t);
    add (No t)
  done;
  plan.tasks
