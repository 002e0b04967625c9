(** * Literals: numbered terms and their negations, which hold or fail of a pair of worlds *)

From Coq Require Import Mergesort Orders Permutation.
From Cpdl Require Import Basics.
From Cpdl Require Export Keys.
From Cpdl Require Dense.

Inductive literal := Is (t : key) | No (t : key).

Definition term_of (l : literal) : key := match l with Is t | No t => t end.
Definition neg (l : literal) : literal := match l with Is t => No t | No t => Is t end.

(** Term 1 is always the empty conjunction. *)
Definition first_term : key := key_of 1.
Definition truth : literal := Is first_term.

Definition literal_eqb (k l : literal) : bool :=
  match k, l with Is s, Is t | No s, No t => key_eqb s t | _, _ => false end.

Lemma literal_detects : detects literal_eqb.
Proof. intros [] []; simpl; intros H; succeed; f_equal; apply key_detects, H. Qed.

Module LiteralOrder <: TotalLeBool.
  Definition t := literal.
  Definition leb (k l : literal) : bool :=
    match k, l with Is s, Is t | No s, No t => key_leb s t | No _, Is _ => true | Is _, No _ => false end.
  Lemma leb_total k l : leb k l = true \/ leb l k = true.
  Proof. destruct k, l; simpl; auto using key_leb_total. Qed.
End LiteralOrder.
Module LiteralSort := Sort LiteralOrder.

(** Most conjunctions have two parts. *)
Definition sorted (ls : list literal) : list literal :=
  match ls with [k; l] => if LiteralOrder.leb k l then ls else [l; k] | _ => LiteralSort.sort ls end.

Lemma in_sorted ls l : In l (sorted ls) <-> In l ls.
Proof.
  enough (Permutation ls (sorted ls)) by (split; apply Permutation_in; easy).
  destruct ls as [|a [|b []]]; try apply LiteralSort.Permuted_sort. simpl. destruct LiteralOrder.leb; auto using perm_swap.
Qed.

(** Drops each literal that is the same as the next. *)
Fixpoint squeeze (ls : list literal) : list literal :=
  match ls with
  | k :: (l :: _) as rest => if literal_eqb k l then squeeze rest else k :: squeeze rest
  | _ => ls
  end.

Lemma in_squeeze ls l : In l (squeeze ls) <-> In l ls.
Proof.
  induction ls as [|a [|b ls] IH]; try reflexivity.
  change (In l (if literal_eqb a b then squeeze (b :: ls) else a :: squeeze (b :: ls)) <-> a = l \/ In l (b :: ls)).
  destruct literal_eqb eqn:E; [apply literal_detects in E; subst; rewrite IH; simpl|rewrite <- IH; cbn [In]]; tauto.
Qed.

(** ** A search tree, for a long list that is asked often *)

Inductive bunch := NoLiteral | Around (below : bunch) (l : literal) (above : bunch).

(** A tree of at most this depth for the first literals, and those that are left. *)
Fixpoint gather (depth : nat) (ls : list literal) : bunch * list literal :=
  match depth, ls with
  | S depth, _ :: _ =>
      match gather depth ls with
      | (below, l :: ls) => let (above, rest) := gather depth ls in (Around below l above, rest)
      | all => all
      end
  | _, _ => (NoLiteral, ls)
  end.

Definition bunch_of (ls : list literal) : bunch := fst (gather unlimited (sorted ls)).

Fixpoint in_bunch (b : bunch) (k : literal) : bool :=
  match b with
  | NoLiteral => false
  | Around below l above => literal_eqb k l || in_bunch (if LiteralOrder.leb k l then below else above) k
  end.

Lemma in_bunch_of ls k : in_bunch (bunch_of ls) k = true -> In k ls.
Proof.
  unfold bunch_of. rewrite <- in_sorted. generalize (sorted ls), unlimited. clear ls.
  enough (All : forall depth ls, in_bunch (fst (gather depth ls)) k = true \/ In k (snd (gather depth ls)) -> In k ls) by eauto.
  induction depth as [|depth IH]; intros [|a ls]; cbn [gather]; try (simpl; intuition discriminate).
  pose proof (IH (a :: ls)) as First. destruct gather as [below [|l later]]; auto. specialize (IH later). destruct gather as [above rest].
  cbn [fst snd in_bunch] in *. intros [[->%literal_detects|]%orb_prop|]; [|destruct LiteralOrder.leb|]; apply First; simpl; auto.
Qed.

(** ** Maps from literals *)

Definition literal_key (l : literal) : key := match l with Is t => even_key t | No t => odd_key t end.

Lemma literal_key_inj k l : literal_key k = literal_key l -> k = l.
Proof. destruct k as [[]|[]], l as [[]|[]]; intros [=]; congruence. Qed.

Definition by_literal := Dense.table.

Definition no_literals {A} : by_literal A := Dense.blank.
Definition get_literal {A} (m : by_literal A) (l : literal) : option A := Dense.get m (literal_key l).
Definition put_literal {A} (m : by_literal A) (l : literal) (a : A) : by_literal A := Dense.put m (literal_key l) a.

Lemma literal_eqb_spec k l : reflect (k = l) (literal_eqb k l).
Proof. destruct k as [s|s], l as [t|t]; simpl; try destruct (key_eqb_spec s t); constructor; congruence. Qed.

Lemma get_no_literals {A} l : get_literal (@no_literals A) l = None.
Proof. reflexivity. Qed.

Lemma get_put_literal {A} (m : by_literal A) k a l :
  get_literal (put_literal m k a) l = if literal_eqb l k then Some a else get_literal m l.
Proof.
  unfold get_literal, put_literal. rewrite Dense.get_put.
  destruct (key_eqb_spec (literal_key l) (literal_key k)) as [?%literal_key_inj|], (literal_eqb_spec l k); congruence.
Qed.

Arguments get_literal : simpl never.
Arguments put_literal : simpl never.

(** ** What literals mean *)

(** Says of which pairs of worlds each term holds. *)
Definition interpretation (M : structure) := key -> world M -> world M -> Prop.

Definition value {M} (V : interpretation M) (l : literal) (x y : world M) : Prop :=
  match l with Is t => V t x y | No t => ~ V t x y end.

Lemma value_neg {M} (V : interpretation M) l x y : value V (neg l) x y <-> ~ value V l x y.
Proof. destruct l; simpl; [tauto|]. cases (V t x y); tauto. Qed.

(** A world literal ignores the second world. *)
Definition worldly {M} (V : interpretation M) (l : literal) := forall x y, value V l x y <-> value V l x x.
