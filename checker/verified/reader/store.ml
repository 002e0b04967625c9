(* Numbers the terms and automata of the problem and of the certificate, each once. *)

open Verified

let mix hash n = ((hash * 0x2545F491) + n) lxor (hash lsr 23)
let mix_positive hash p = mix hash (Numbers.to_int p)
let mix_literal hash l = mix hash (literal_key l)
let mix_symbol hash s = mix_positive hash (symbol_key s)

(* A term lies near its latest operand, which has mostly just been used. *)
let hash node =
  let beside l mixed = Index.near (3 * term_of l) (mix_literal mixed l) in
  match node with
  | TAtom a -> let n = Numbers.to_int (atom_key a) in Index.near (7 * n) n
  | TAnd parts -> Index.near (3 * List.fold_left (fun latest l -> Int.max latest (term_of l)) 0 parts) (List.fold_left mix_literal 2 parts)
  | TStep (s, l) -> beside l (mix_symbol 3 s)
  | TReach (a, q, l) -> beside l (mix_positive (mix_positive 4 a) q)
  | TEdge s -> let n = mix_symbol 5 s in Index.near n n
  | TSame -> Index.near 0 6
  | TSwap l -> beside l 7
  | TCount (n, l) -> beside l (match n with N0 -> 8 | Npos n -> mix_positive 8 n)
  | TPick l -> beside l 9

module Automata = Hashtbl.Make (struct
  type t = automaton

  let equal = automaton_eqb

  let hash automaton =
    let move hash (label, q) = mix_positive (match label with Try l -> mix_literal hash l | Go s -> mix_symbol hash s) q in
    List.fold_left (fun hash state -> List.fold_left move (mix hash 1) state.transitions) 0 (values automaton [])
end)

type t = {
  term_numbers : Index.t;
  nodes : node Vector.t;
  automaton_numbers : positive Automata.t;
  tables : automaton Vector.t;
  mutable declared : (int * positive) list;  (** Each automaton with the number of terms before it, the latest first. *)
}

let node store t = Vector.get "term" store.nodes t
let automaton store a = Vector.get "automaton" store.tables (Numbers.to_int a)

let number store node = Index.find store.term_numbers (hash node) (fun n -> node_eqb store.nodes.items.(n - 1) node)

let add store node =
  match number store node with
  | 0 ->
      Vector.push store.nodes node;
      Index.add store.term_numbers (fun n -> hash store.nodes.items.(n - 1));
      store.nodes.length
  | t -> t

let add_automaton store table =
  match Automata.find_opt store.automaton_numbers table with
  | Some a -> a
  | None ->
      Vector.push store.tables table;
      let a = Numbers.of_int store.tables.length in
      Automata.add store.automaton_numbers table a;
      store.declared <- (store.nodes.length, a) :: store.declared;
      a

let create () =
  let store =
    { term_numbers = Index.create (); nodes = Vector.create (); automaton_numbers = Automata.create 16;
      tables = Vector.create (); declared = [] }
  in
  ignore (add store (TAnd []));
  store

(* Adds whatever is looked for. Running the checker's own functions on it declares the terms that they need. *)
let growing store =
  { node_of = (fun t -> Some (node store t));
    find = (fun node -> Some (add store node));
    automaton_of = automaton store;
    find_automaton = (fun table -> Some (add_automaton store table));
    ignores_x = (fun _ -> false);
    ignores_y = (fun _ -> false) }

(* Those of the automata, and of the terms up to [t], before the [later] ones. The checker declares the first term itself. *)
let rec declarations store t automata later =
  match automata with
  | (before, a) :: earlier when before = t -> declarations store t earlier (DeclareAutomaton a :: later)
  | _ -> if t = 1 then later else declarations store (t - 1) automata (DeclareTerm (t, node store t) :: later)

let vocabulary store =
  { declarations = declarations store store.nodes.length store.declared [];
    automata = Automata.fold (fun table a all -> put all a table) store.automaton_numbers Empty;
    term_hint = (fun node -> Int.max first_term (number store node));
    automaton_hint = (fun table -> Option.value (Automata.find_opt store.automaton_numbers table) ~default:XH) }
