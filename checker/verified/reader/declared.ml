(* What the numbers of a certificate stand for: its atoms, programs, terms and automata. *)

open Verified
open Fault

type t = {
  version : int;
  store : Store.t;
  atoms : (atom * int) Vector.t;  (** Each with its key. *)
  actions : positive Vector.t;
  labels : symbol list Vector.t;  (** Each action alone, so that edges share their labels. *)
  literals : (literal * literal) Vector.t;  (** Each with its negation, so that clauses share them. *)
  automata : (positive * int) Vector.t;  (** Each with the number of its states. *)
  problem_atoms : int;
  nominals : positive list;  (** Those that each model must place. *)
}

module Texts = Hashtbl.Make (struct
  type t = string

  let equal = String.equal
  let hash = Hashtbl.hash
end)

let create listing names (header : Lines.header) =
  let store = Store.create () in
  Wanted.declare store listing;
  let propositions = Texts.create (List.length names) and placed = Texts.create 16 and programs = Texts.create 16 in
  let last_atom = ref 0 and last_action = ref 0 and nominals = ref [] in
  let learn (kind, n, text) =
    let last = if kind = "action" then last_action else last_atom in
    last := Int.max !last n;
    match kind with
    | "action" -> Texts.replace programs text n
    | "individual" when header.says <> SaysRealization -> ()
    | "individual" | "nominal" ->
        Texts.replace placed text n;
        let o = Numbers.of_int n in
        (* Version 1 cannot place a nominal. One that no formula mentions may be at any world. *)
        if header.version > 1 || Store.number store (TAtom (Nominal o)) > 0 then nominals := o :: !nominals
    | _ -> Texts.replace propositions text n
  in
  List.iter learn names;
  let is_nominal = Array.make (List.length header.atoms) false in
  let mark n = if n < 1 || n > Array.length is_nominal then wrong "there is no earlier atom %d" n else is_nominal.(n - 1) <- true in
  List.iter mark header.nominals;
  (* A name that the problem lacks gets a number past the problem's own. *)
  let atoms = Vector.create () and actions = Vector.create () in
  let atom i text =
    match Texts.find_opt (if is_nominal.(i) then placed else propositions) text with
    | Some n when is_nominal.(i) -> Nominal (Numbers.of_int n)
    | found -> Proposition (Numbers.of_int (Option.value found ~default:(!last_atom + i + 1)))
  in
  let keyed atom = (atom, Numbers.to_int (atom_key atom)) in
  let action i text = Numbers.of_int (Option.value (Texts.find_opt programs text) ~default:(!last_action + i + 1)) in
  List.iteri (fun i text -> Vector.push atoms (keyed (atom i text))) header.atoms;
  List.iteri (fun i text -> Vector.push actions (action i text)) header.programs;
  let labels = Vector.create () in
  List.iter (fun a -> Vector.push labels [ Forward a ]) (Vector.to_list actions);
  { version = header.version; store; atoms; actions; labels; literals = Vector.create (); automata = Vector.create ();
    problem_atoms = !last_atom; nominals = !nominals }

let needs_version_2 declared = if declared.version < 2 then wrong "it needs version 2"
let next_id all expected = if Json.field all "id" Json.unsigned <> expected then wrong "its id should be %d" expected
let atom declared json = Vector.get "atom" declared.atoms (Json.unsigned json)
let action declared json = Vector.get "program" declared.actions (Json.unsigned json)
let label declared json = Vector.get "program" declared.labels (Json.unsigned json)
let automaton declared json = Vector.get "automaton" declared.automata (Json.unsigned json)

let symbol declared json =
  let n = Json.signed json in
  let a = Vector.get "program" declared.actions (abs n) in
  if n > 0 then Forward a else Backward a

let literal declared json =
  let n = Json.signed json in
  let plain, negated = Vector.get "term" declared.literals (abs n) in
  if n > 0 then plain else negated

let state states json =
  let q = Json.unsigned json in
  if q >= states then wrong "there is no state %d" q;
  Numbers.of_int (q + 1)

let meaning declared json =
  let term node = Is (Store.add declared.store node) and literal = literal declared and symbol = symbol declared in
  match Json.variant json with
  | "atom", a -> term (TAtom (fst (atom declared a)))
  | "and", parts -> term (TAnd (sorted (Json.list literal parts)))
  | "step", Items [ s; l ] -> term (TStep (symbol s, literal l))
  | "reach", Items [ a; q; l ] ->
      let a, states = automaton declared a in
      term (TReach (a, state states q, literal l))
  | other -> (
      needs_version_2 declared;
      match other with
      | "edge", s -> term (TEdge (symbol s))
      | "same", Null -> term TSame
      | "swap", l -> Option.get (swap (Store.growing declared.store) (literal l))
      | "count", Items [ n; l ] -> term (TCount (Npos (Json.count n), literal l))
      | "pick", l -> term (TPick (literal l))
      | kind, _ -> wrong "unknown or malformed term `%s`" kind)

let add_term declared json =
  let all = Json.fields [ "id"; "is" ] json in
  next_id all (declared.literals.length + 1);
  let l = Json.field all "is" (meaning declared) in
  Vector.push declared.literals (l, neg l)

let add_automaton declared json =
  let open Json in
  let all = fields [ "id"; "states" ] json in
  next_id all (declared.automata.length + 1);
  let states = field all "states" (list (fields [ "accepting"; "tests"; "steps" ])) in
  let size = List.length states in
  if size = 0 then wrong "there is no state 0";
  let add (table, q) all =
    let moves name label = default all name (list (pair label (state size))) [] in
    let tests = moves "tests" (fun l -> Try (literal declared l)) and steps = moves "steps" (fun s -> Go (symbol declared s)) in
    (put table (Numbers.of_int q) { accepting = default all "accepting" flag false; transitions = tests @ steps }, q + 1)
  in
  Vector.push declared.automata (Store.add_automaton declared.store (fst (List.fold_left add (Empty, 1) states)), size)
