(* Numbers the terms and automata of the problem and of the certificate, each once. *)

open Verified

let mix hash n = ((hash * 0x2545F491) + n) lxor (hash lsr 23)
let mix_positive hash p = mix hash (Numbers.to_int p)
let mix_literal hash l = mix hash (Numbers.of_literal l)
let mix_symbol hash s = mix_positive hash (symbol_key s)

let hash = function
  | TAtom a -> mix_positive 1 (atom_key a)
  | TAnd parts -> List.fold_left mix_literal 2 parts
  | TStep (s, l) -> mix_literal (mix_symbol 3 s) l
  | TReach (a, q, l) -> mix_literal (mix_positive (mix_positive 4 a) q) l
  | TEdge s -> mix_symbol 5 s
  | TSame -> 6
  | TSwap l -> mix_literal 7 l
  | TCount (n, l) -> mix_literal (match n with N0 -> 8 | Npos n -> mix_positive 8 n) l
  | TPick l -> mix_literal 9 l

module Automata = Hashtbl.Make (struct
  type t = automaton

  let equal = automaton_eqb

  let hash automaton =
    let move hash (label, q) = mix_positive (match label with Try l -> mix_literal hash l | Go s -> mix_symbol hash s) q in
    List.fold_left (fun hash state -> List.fold_left move (mix hash 1) state.transitions) 0 (values automaton [])
end)

type t = {
  term_numbers : Index.t;
  nodes : (key * node) Vector.t;
  automaton_numbers : positive Automata.t;
  tables : automaton Vector.t;
  mutable declared : declaration list;  (** The latest first. *)
}

let node store t = snd (Vector.get "term" store.nodes (Numbers.of_key t))
let automaton store a = Vector.get "automaton" store.tables (Numbers.to_int a)

let number store node =
  Index.find store.term_numbers (hash node) (fun n -> node_eqb (snd store.nodes.items.(n - 1)) node)

let find store node = match number store node with 0 -> None | n -> Some (fst store.nodes.items.(n - 1))

let append store node =
  let t = Numbers.key (store.nodes.length + 1) in
  Vector.push store.nodes (t, node);
  Index.add store.term_numbers (hash node) store.nodes.length;
  t

let add store node =
  match find store node with
  | Some t -> t
  | None ->
      let t = append store node in
      store.declared <- DeclareTerm (t, node) :: store.declared;
      t

let add_automaton store table =
  match Automata.find_opt store.automaton_numbers table with
  | Some a -> a
  | None ->
      Vector.push store.tables table;
      let a = Numbers.of_int store.tables.length in
      Automata.add store.automaton_numbers table a;
      store.declared <- DeclareAutomaton a :: store.declared;
      a

let create () =
  let store =
    { term_numbers = Index.create (); nodes = Vector.create (); automaton_numbers = Automata.create 16;
      tables = Vector.create (); declared = [] }
  in
  ignore (append store (TAnd []));
  store

(* Adds whatever is looked for. Running the checker's own functions on it declares the terms that they need. *)
let growing store =
  { node_of = (fun t -> Some (node store t));
    find = (fun node -> Some (add store node));
    automaton_of = automaton store;
    find_automaton = (fun table -> Some (add_automaton store table));
    ignores_x = (fun _ -> false);
    ignores_y = (fun _ -> false) }

let vocabulary store =
  { declarations = List.rev store.declared;
    automata = Automata.fold (fun table a all -> put all a table) store.automaton_numbers Empty;
    term_hint = (fun node -> Option.value (find store node) ~default:first_term);
    automaton_hint = (fun table -> Option.value (Automata.find_opt store.automaton_numbers table) ~default:XH) }
