(** * Literals: numbered terms and their negations, which hold or fail of a pair of worlds *)

From Coq Require Import Mergesort Orders Permutation.
From Cpdl Require Import Basics.

Inductive literal := Is (t : positive) | No (t : positive).

Definition term_of (l : literal) : positive := match l with Is t | No t => t end.
Definition neg (l : literal) : literal := match l with Is t => No t | No t => Is t end.

(** Term 1 is always the empty conjunction. *)
Definition truth : literal := Is 1.

Definition literal_eqb (k l : literal) : bool :=
  match k, l with Is s, Is t | No s, No t => Pos.eqb s t | _, _ => false end.

Lemma literal_detects : detects literal_eqb.
Proof. intros [] []; simpl; intros H; succeed; f_equal; apply pos_detects, H. Qed.

Module LiteralOrder <: TotalLeBool.
  Definition t := literal.
  Definition leb (k l : literal) : bool :=
    match k, l with Is s, Is t | No s, No t => Pos.leb s t | No _, Is _ => true | Is _, No _ => false end.
  Lemma leb_total k l : leb k l = true \/ leb l k = true.
  Proof. destruct k, l; simpl; rewrite ?Pos.leb_le; auto; lia. Qed.
End LiteralOrder.
Module LiteralSort := Sort LiteralOrder.

Definition sorted : list literal -> list literal := LiteralSort.sort.

Lemma in_sorted ls l : In l (sorted ls) <-> In l ls.
Proof. split; apply Permutation_in; [symmetry|]; apply LiteralSort.Permuted_sort. Qed.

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

(** Says of which pairs of worlds each term holds. *)
Definition interpretation (M : structure) := positive -> world M -> world M -> Prop.

Definition value {M} (V : interpretation M) (l : literal) (x y : world M) : Prop :=
  match l with Is t => V t x y | No t => ~ V t x y end.

Lemma value_neg {M} (V : interpretation M) l x y : value V (neg l) x y <-> ~ value V l x y.
Proof. destruct l; simpl; [tauto|]. cases (V t x y); tauto. Qed.

(** A world literal ignores the second world. *)
Definition worldly {M} (V : interpretation M) (l : literal) := forall x y, value V l x y <-> value V l x x.
