(* Builds the game of a certificate's strategy as `formats/src/system/game.rs` does, gate for gate.
   The checker takes from it only the numbers of the nodes, and works the game out again. *)

open Verified
open Fault
open Circuit

type written = { start : bool list option; unfair : int; choices : (int * int) array; moves : int list list array }
type move = { place : int * bool; is_lasting : bool; now : int; before : int }

type game = {
  c : Circuit.t;
  written : written;
  wires : (int * int) Vector.t;  (** By node from 0: its signal, and how many of the first inputs settle it. *)
  claims : (int * bool, int) Hashtbl.t;  (** By position, where 0 is the claim that a fair run starts, and side. *)
  roles : (int * int * bool, int) Hashtbl.t;
  active : (int * bool, int) Hashtbl.t;  (** With the prover's choice. *)
  scripts : ((int * bool) * int, int list) Hashtbl.t;
  made : move Vector.t;
}

let of_place (p, h) = ((match p with N0 -> 0 | Npos n -> Numbers.to_int n), h)
let came (p, h) = (0, p, h)
let attack (p, h) = (1, p, h)

let key = function
  | Came (Some q) -> came (of_place q)
  | Attack q -> attack (of_place q)
  | Holding j -> (2, Hints.of_unary j 0, true)
  | Asks j -> (2, Hints.of_unary j 0, false)
  | Came None -> (3, 0, true)
  | Challenge -> (3, 1, true)
  | Begins -> (3, 2, true)
  | Lost | Own _ -> (3, 3, true)

let leaf g make key = let node = make g.c in Hashtbl.replace g.roles key node; node
let claimed g q = Option.value (Hashtbl.find_opt g.claims q) ~default:0
let claim g q condition = Hashtbl.replace g.claims q (either g.c (claimed g q) condition)
let require g premise conclusion = ignore (either g.c (inverse premise) conclusion)

let wire g ?(settled = max_int) w =
  if w / 2 >= g.wires.length then wrong "there is no earlier wire %d" w;
  let plain, inputs = g.wires.items.(w / 2) in
  if inputs > settled then wrong "wire %d depends on an input that is chosen later" w;
  plain lxor (w land 1)

let add_wires g netlist gates =
  for node = 0 to g.c.names.length do Vector.push g.wires (2 * node, 0) done;
  let settle n inputs = let l = wire g (literal (Plain n)) in g.wires.items.(l / 2) <- (l, inputs) in
  let needs w = ignore (wire g w); snd g.wires.items.(w / 2) in
  List.iteri (fun i n -> settle n (i + 1)) netlist.inputs;
  List.iter (fun gate -> settle gate.output (max (needs (literal gate.left_operand)) (needs (literal gate.right_operand)))) netlist.gates;
  List.iter (fun (a, b) -> Vector.push g.wires (both g.c (wire g a) (wire g b), max (needs a) (needs b))) gates

let arrive g condition is_provers q =
  let dispute = if is_provers then Hashtbl.find g.roles (key Challenge) else wire g ~settled:0 g.written.unfair in
  let disputed, accepted = split g.c condition dispute in
  claim g (0, is_provers) disputed;
  claim g q accepted

let defend g connective ((p, h) as place) =
  let choices = if p <= Array.length g.written.choices then g.written.choices.(p - 1) else (0, 0) in
  let provers = wire g ~settled:0 (if h then fst choices else snd choices) in
  Hashtbl.replace g.active place provers;
  let branch condition is_provers f =
    let first, second = split g.c condition (if is_provers then provers else leaf g input (attack place)) in
    claim g (Numbers.to_int f, h) first;
    second
  in
  let step is_lasting target going_on =
    let before = leaf g latch (came place) in
    arrive g before h (target, h);
    Vector.push g.made { place; is_lasting; now = going_on (claimed g place); before }
  in
  match connective with
  | KHere s -> claim g (0, false) (both g.c (claimed g place) (literal s lxor Bool.to_int h))
  | KNot f -> claim g (Numbers.to_int f, not h) (claimed g place)
  | KAnd (f, other) -> claim g (Numbers.to_int other, h) (branch (claimed g place) (not h) f)
  | KNext f -> step false (Numbers.to_int f) Fun.id
  | KUntil (f, goal) -> step false p (fun now -> branch (branch now h goal) (not h) f)
  | KAlways f -> step true p (fun now -> branch now (not h) f)

let made g kind time = any g.c (List.map time (List.filter (fun m -> kind (snd m.place) m.is_lasting) (Vector.to_list g.made)))

let ask g fairness =
  let held = List.mapi (fun j _ -> leaf g latch (2, j, true)) fairness in
  let insists = any g.c held in
  let lasts = made g ( && ) (fun m -> m.now) in
  let will_insist = either g.c insists (leaf g input (key Begins)) in
  let undecided = ref (inverse insists) and count = List.length fairness in
  let one j (held, fair) =
    let picked, rest = split g.c !undecided (if j + 1 < count then leaf g input (2, j, false) else 1) in
    undecided := rest;
    let asked = either g.c held picked in
    let holds_on = both g.c asked will_insist in
    require g holds_on (both g.c lasts (inverse fair));
    asked
  in
  ((if fairness = [] then [ 1 ] else List.mapi one (List.combine held fairness)), insists)

let rec pairs xs ys = match (xs, ys) with x :: xs, y :: ys -> (x, y) :: pairs xs ys | _ -> []

let follow g size inputs asked m =
  let position = if fst m.place = 0 then size else fst m.place - 1 in
  let lists = if snd m.place && position < Array.length g.written.moves then g.written.moves.(position) else [] in
  let one j (case, wires) =
    let applies = both g.c m.now case in
    let value settled (input, w) =
      let value = wire g ~settled w in
      require g applies (inverse (differs g.c (literal (Plain input)) value));
      value
    in
    Hashtbl.replace g.scripts (m.place, j) (List.mapi value (pairs inputs wires))
  in
  List.iteri one (pairs (if m.is_lasting then asked else [ 1 ]) lists)

let judge g netlist size wrong_start =
  let fairness = List.map literal netlist.fairness and constraints = List.map literal netlist.constraints in
  let asked, insists = ask g fairness in
  List.iter (follow g size netlist.inputs asked) (Vector.to_list g.made);
  let provers = made g (fun h _ -> h) (fun m -> m.now) in
  let opponents = made g (fun h _ -> not h) (fun m -> m.now) in
  List.iter (require g opponents) constraints;
  let foul = both g.c provers (any g.c (List.map inverse constraints)) in
  let lost = leaf g latch (key Lost) in
  ignore (any g.c [ lost; wrong_start; foul ]);
  ignore (any g.c [ lost; provers; opponents ]);
  let wins = any g.c [ lost; made g (fun h lasts -> h && not lasts) (fun m -> m.before); insists ] in
  let stalls = made g (fun h lasts -> lasts && not h) (fun m -> m.before) in
  List.iter (fun fair -> ignore (either g.c wins (both g.c stalls fair))) (if fairness = [] then [ 1 ] else fairness)

let play g netlist subformulas whole =
  ignore (leaf g input (key Challenge), wire g ~settled:0 g.written.unfair);
  let first = leaf g latch (key (Came None)) and fails = g.written.start <> None in
  arrive g first fails (Numbers.to_int whole, not fails);
  let values = Option.value g.written.start ~default:[] in
  if fails && List.compare_lengths values netlist.latches <> 0 then wrong "its start does not have one value for each latch";
  let misfit (l, value) = Option.map (fun reset -> literal reset lxor Bool.to_int value) l.reset in
  let wrong_start = both g.c first (any g.c (List.filter_map misfit (pairs netlist.latches values))) in
  let sides act = List.iter act [ true; false ] in
  List.iter (fun (n, k) -> sides (fun h -> let q = (Numbers.to_int n, h) in if claimed g q <> 0 then defend g k q)) (List.rev subformulas);
  sides (fun h ->
      let before = leaf g latch (came (0, h)) in
      claim g (0, h) before;
      Hashtbl.replace g.active (0, h) 0;
      Vector.push g.made { place = (0, h); is_lasting = true; now = claimed g (0, h); before });
  judge g netlist (List.length subformulas) wrong_start

(* The hints, and the names of the game's nodes. *)
let read netlist atoms subformulas whole json =
  at (fun () -> "the strategy") @@ fun () ->
  let open Json in
  let all = fields [ "start"; "gates"; "unfair"; "choices"; "moves" ] json in
  let written =
    { start = optional all "start" (list flag); unfair = field all "unfair" unsigned;
      choices = Array.of_list (field all "choices" (list (pair unsigned unsigned)));
      moves = Array.of_list (field all "moves" (list (list (list unsigned)))) }
  in
  let table () = Hashtbl.create 64 in
  let g =
    { c = Circuit.create netlist atoms; written; wires = Vector.create (); made = Vector.create ();
      claims = table (); roles = table (); active = table (); scripts = table () }
  in
  add_wires g netlist (field all "gates" (list (pair unsigned unsigned)));
  play g netlist subformulas whole;
  let names = List.mapi (fun i text -> ("class", i + 1, text)) (Vector.to_list g.c.names) in
  (* A role that this game does not need gets a node past the others. *)
  let node_for role = match Hashtbl.find_opt g.roles (key role) with Some node -> node | None -> leaf g input (key role) in
  let start values =
    let set = table () in
    List.iter (fun (l, value) -> if value then Hashtbl.replace set (Numbers.to_int l.stored) ()) (pairs netlist.latches values);
    fun n -> Hashtbl.mem set (Numbers.to_int n)
  in
  let found table key default = Option.value (Hashtbl.find_opt table key) ~default in
  ( { new_gates = Vector.to_list g.c.added;
      node_for = (fun role -> Numbers.of_int (node_for role / 2));
      is_active = (fun q -> Hashtbl.mem g.active (of_place q));
      claimed = (fun q -> signal (claimed g (of_place q)));
      preference = (fun q -> signal (found g.active (of_place q) 0));
      denial = signal (wire g written.unfair);
      script = (fun q j -> List.map signal (found g.scripts (of_place q, Hints.of_unary j 0) []));
      first_state = Option.map start written.start },
    Names.with_step names )
