(** * Literals: numbered terms and their negations, which hold or fail of a pair of worlds *)

From Coq Require Import Mergesort Orders Permutation.
From Cpdl Require Import Basics.
From Cpdl Require Export Keys.
From Cpdl Require Wide.

Inductive literal := Is (t : key) | No (t : key).

Definition term_of (l : literal) : key := match l with Is t | No t => t end.
Definition neg (l : literal) : literal := match l with Is t => No t | No t => Is t end.

(** Term 1 is always the empty conjunction. *)
Definition first_term : key := [D1].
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

(** ** Maps from literals *)

Record by_literal (A : Type) := { plain : Wide.trie A; negated : Wide.trie A }.
Arguments plain {A}.
Arguments negated {A}.

Definition no_literals {A} : by_literal A := {| plain := Wide.Blank; negated := Wide.Blank |}.

Definition get_literal {A} (m : by_literal A) (l : literal) : option A :=
  match l with Is t => Wide.get (plain m) t | No t => Wide.get (negated m) t end.

Definition put_literal {A} (m : by_literal A) (l : literal) (a : A) : by_literal A :=
  match l with
  | Is t => {| plain := Wide.put (plain m) t a; negated := negated m |}
  | No t => {| plain := plain m; negated := Wide.put (negated m) t a |}
  end.

Lemma literal_eqb_spec k l : reflect (k = l) (literal_eqb k l).
Proof. destruct k as [s|s], l as [t|t]; simpl; try destruct (key_eqb_spec s t); constructor; congruence. Qed.

Lemma get_no_literals {A} l : get_literal (@no_literals A) l = None.
Proof. destruct l; apply Wide.get_blank. Qed.

Lemma get_put_literal {A} (m : by_literal A) k a l :
  get_literal (put_literal m k a) l = if literal_eqb l k then Some a else get_literal m l.
Proof. destruct k, l; simpl; auto using Wide.get_put. Qed.

(** ** What literals mean *)

(** Says of which pairs of worlds each term holds. *)
Definition interpretation (M : structure) := key -> world M -> world M -> Prop.

Definition value {M} (V : interpretation M) (l : literal) (x y : world M) : Prop :=
  match l with Is t => V t x y | No t => ~ V t x y end.

Lemma value_neg {M} (V : interpretation M) l x y : value V (neg l) x y <-> ~ value V l x y.
Proof. destruct l; simpl; [tauto|]. cases (V t x y); tauto. Qed.

(** A world literal ignores the second world. *)
Definition worldly {M} (V : interpretation M) (l : literal) := forall x y, value V l x y <-> value V l x x.
