(** * Terms, what they mean, and how to find the term for a conjunction, a swap or a count *)

From Cpdl Require Import Basics Map Literals Automata.

Inductive node :=
| TAtom (a : atom)
| TAnd (parts : list literal)
| TStep (s : symbol) (l : literal)
| TReach (automaton state : positive) (l : literal)
| TEdge (s : symbol)
| TSame
| TSwap (l : literal)
| TCount (n : N) (l : literal)
| TPick (l : literal).

(** A fixed collection of numbered terms and automata. *)
Record terms := {
  node_of : key -> option node;
  find : node -> option key;
  automaton_of : positive -> automaton;
  find_automaton : automaton -> option positive;
  ignores_x : key -> bool;
  ignores_y : key -> bool
}.

Section Meaning.
  Context {M : structure} (automata : positive -> automaton) (V : interpretation M).

  Definition here (l : literal) (x : world M) : Prop := value V l x x.

  Definition runs (A : automaton) := run here (edge M) (machine_of A).

  (** [P] is a meaning for the node. Only a pick has more than one. *)
  Definition means (n : node) (P : world M -> world M -> Prop) : Prop :=
    match n with
    | TAtom a => forall x y, P x y <-> has M a x
    | TAnd parts => forall x y, P x y <-> forall l, In l parts -> value V l x y
    | TStep s l => worldly V l /\ forall x y, P x y <-> exists z, edge M s x z /\ here l z
    | TReach a q l =>
        (worldly V l /\ forall t, In t (tests_of (automata a)) -> worldly V t) /\
        forall x y, P x y <-> exists z, runs (automata a) q x z /\ here l z
    | TEdge s => forall x y, P x y <-> edge M s x y
    | TSame => forall x y, P x y <-> x = y
    | TSwap l => forall x y, P x y <-> value V l y x
    | TCount n l => forall x y, P x y <-> at_least n (value V l x)
    | TPick l =>
        worldly V l /\ exists chosen,
          (forall x y, P x y <-> chosen = Some x) /\
          match chosen with Some z => here l z | None => forall z, ~ here l z end
    end.
End Meaning.

Class Interprets (M : structure) (T : terms) (V : interpretation M) : Prop := {
  truth_holds : forall x y, V first_term x y;
  node_means : forall t n, node_of T t = Some n -> means (automaton_of T) V n (V t);
  find_node : forall n t, find T n = Some t -> node_of T t = Some n;
  find_automaton_eq : forall A a, find_automaton T A = Some a -> automaton_of T a = A;
  ignores_x_sound : forall t, ignores_x T t = true -> forall x x' y, V t x y -> V t x' y;
  ignores_y_sound : forall t, ignores_y T t = true -> forall x y y', V t x y -> V t x y'
}.

Lemma at_least_mono {A} n (P Q : A -> Prop) : (forall x, P x -> Q x) -> at_least n P -> at_least n Q.
Proof. intros ? (xs & ? & ? & ?). exists xs. auto. Qed.

Lemma at_least_iff {A} n (P Q : A -> Prop) : (forall x, P x <-> Q x) -> at_least n P <-> at_least n Q.
Proof. intros E. split; apply at_least_mono, E. Qed.

Lemma at_least_0 {A} (P : A -> Prop) : at_least 0 P.
Proof. exists []. simpl. intuition constructor. Qed.

Lemma at_least_1 {A} (P : A -> Prop) : at_least 1 P <-> exists x, P x.
Proof.
  split.
  - intros ([|x] & _ & ? & All); [discriminate|]. exists x. simpl in *. auto.
  - intros [x ?]. exists [x]. repeat constructor; auto. intros ? [<-|[]]; auto.
Qed.

(** ** Finding terms. Each function fails if the collection lacks the term. *)

Section Find.
  Variable T : terms.

  Definition term (n : node) : option literal := do t <- find T n; Some (Is t).

  Definition is_world (l : literal) : bool := ignores_y T (term_of l).

  (** The [AND] of the format: without [true] and repeated parts, and a single part is itself. *)
  Definition all_of (parts : list literal) : option literal :=
    match squeeze (sorted (filter (fun l => negb (literal_eqb l truth)) parts)) with
    | [only] => Some only
    | parts => term (TAnd parts)
    end.

  Definition any_of (parts : list literal) : option literal :=
    do none <- all_of (map neg parts); Some (neg none).

  Definition swap_term (t : key) : option literal :=
    if key_eqb t first_term then Some truth else
    match node_of T t with
    | Some TSame => Some (Is t)
    | Some (TEdge s) => term (TEdge (flip s))
    | Some (TSwap l) => Some l
    | _ => term (TSwap (Is t))
    end.

  Definition swap (l : literal) : option literal :=
    match l with Is t => swap_term t | No t => do k <- swap_term t; Some (neg k) end.

  (** [count n AND(edge s, other)] *)
  Definition count_edges (n : N) (s : symbol) (other : literal) : option literal :=
    do e <- term (TEdge s); do body <- all_of [e; other]; term (TCount n body).
End Find.

Section Found.
  Context {M T V} {Sound : Interprets M T V}.

  Lemma term_means n l : term T n = Some l -> means (automaton_of T) V n (value V l).
  Proof. unfold term. intros; succeed. apply (node_means k), find_node. auto. Qed.

  Lemma is_world_sound l : is_world T l = true -> worldly V l.
  Proof. intros H x y. assert (E := ignores_y_sound _ H). destruct l; simpl in *; firstorder. Qed.

  Lemma all_of_value parts k : all_of T parts = Some k ->
    forall x y, value V k x y <-> forall l, In l parts -> value V l x y.
  Proof.
    unfold all_of. set (kept := squeeze _). intros H x y.
    transitivity (forall l, In l kept -> value V l x y).
    - destruct kept as [|only [|]]; try apply (term_means _ _ H). succeed. simpl. intuition (subst; auto).
    - unfold kept. setoid_rewrite in_squeeze. setoid_rewrite in_sorted. setoid_rewrite filter_In.
      split; intros All l; [|intuition]. destruct (literal_eqb l truth) eqn:E.
      + apply literal_detects in E. subst. intros _. apply truth_holds.
      + intros. apply All. rewrite E. auto.
  Qed.

  Lemma any_of_value parts k : any_of T parts = Some k ->
    forall x y, value V k x y <-> exists l, In l parts /\ value V l x y.
  Proof.
    unfold any_of. intros H x y. destruct all_of eqn:E; succeed.
    rewrite value_neg, (all_of_value _ _ E). setoid_rewrite in_map_iff. split.
    - intros H. apply NNPP. intros None. apply H. intros ? (k & <- & ?). rewrite value_neg. eauto.
    - intros (k & ? & ?) All. apply (value_neg V k x y); eauto.
  Qed.

  Lemma both_value a b k : all_of T [a; b] = Some k ->
    forall x y, value V k x y <-> value V a x y /\ value V b x y.
  Proof. intros H x y. rewrite (all_of_value _ _ H). simpl. intuition (subst; auto). Qed.

  Lemma either_value a b k : any_of T [a; b] = Some k ->
    forall x y, value V k x y <-> value V a x y \/ value V b x y.
  Proof.
    intros H x y. rewrite (any_of_value _ _ H). simpl.
    split; [intros (? & [<-|[<-|[]]] & ?)|intros []]; eauto.
  Qed.

  Lemma swap_term_value t k : swap_term T t = Some k -> forall x y, value V k x y <-> V t y x.
  Proof.
    unfold swap_term. intros H x y. destruct (key_eqb_spec t first_term).
    { succeed. split; intros; apply truth_holds. }
    destruct (node_of T t) as [[]|] eqn:N; try apply (term_means _ _ H); apply node_means in N; simpl in N.
    - rewrite N, (term_means _ _ H x y). apply edge_flip.
    - succeed. simpl. rewrite !N. intuition.
    - succeed. rewrite N. reflexivity.
  Qed.

  Lemma swap_value l k : swap T l = Some k -> forall x y, value V k x y <-> value V l y x.
  Proof.
    destruct l; simpl; [apply swap_term_value|]. intros H x y. destruct swap_term eqn:E; succeed.
    rewrite value_neg, (swap_term_value _ _ E). reflexivity.
  Qed.

  Lemma count_edges_value n s other k : count_edges T n s other = Some k ->
    forall x y, value V k x y <-> at_least n (fun z => edge M s x z /\ value V other x z).
  Proof.
    unfold count_edges. intros H x y. destruct (term T (TEdge s)) eqn:E; [|discriminate].
    destruct all_of eqn:B; [|discriminate]. rewrite (term_means _ _ H x y). apply at_least_iff.
    intros z. rewrite (both_value _ _ _ B), (term_means _ _ E x z). reflexivity.
  Qed.
End Found.
