(** * Sets of worlds

    The worlds of a model are the leaves of a tree, and a world's key spells the way to its leaf.
    A region follows that tree until it is all in or all out, so a sparse set and its complement
    are both small. *)

From Cpdl Require Import Basics.

Inductive tree (A : Type) := Leaf (a : A) | Fork (l r : tree A).
Arguments Leaf {A}.
Arguments Fork {A}.

Fixpoint leaf_at {A} (t : tree A) (k : positive) : A :=
  match t with
  | Leaf a => a
  | Fork l r => match k with xO k => leaf_at l k | xI k => leaf_at r k | xH => leaf_at l xH end
  end.

(** The key that ends exactly at the leaf that [k] leads to. *)
Fixpoint way_to {A} (t : tree A) (k : positive) : positive :=
  match t with
  | Leaf _ => xH
  | Fork l r => match k with xO k => xO (way_to l k) | xI k => xI (way_to r k) | xH => xO (way_to l xH) end
  end.

Lemma leaf_at_way {A} (t : tree A) : forall k, leaf_at t (way_to t k) = leaf_at t k.
Proof. induction t; intros []; simpl; auto. Qed.

Fixpoint map_tree {A B} (f : A -> B) (t : tree A) : tree B :=
  match t with Leaf a => Leaf (f a) | Fork l r => Fork (map_tree f l) (map_tree f r) end.

Lemma leaf_at_map {A B} (f : A -> B) t : forall k, leaf_at (map_tree f t) k = f (leaf_at t k).
Proof. induction t; intros []; simpl; auto. Qed.

Lemma way_to_map {A B} (f : A -> B) t : forall k, way_to (map_tree f t) k = way_to t k.
Proof. induction t; intros []; simpl; congruence. Qed.

Fixpoint every_leaf {A} (f : A -> bool) (t : tree A) : bool :=
  match t with Leaf a => f a | Fork l r => every_leaf f l && every_leaf f r end.

Lemma every_leaf_at {A} {f : A -> bool} {t} : every_leaf f t = true -> forall k, f (leaf_at t k) = true.
Proof. induction t; simpl; intros H []; succeed; auto. Qed.

Inductive region := Nowhere | Everywhere | Split (l r : region).

Fixpoint member (R : region) (k : positive) : bool :=
  match R with
  | Nowhere => false
  | Everywhere => true
  | Split l r => match k with xO k => member l k | xI k => member r k | xH => member l xH end
  end.

Definition halves (l r : region) : region :=
  match l, r with Nowhere, Nowhere => Nowhere | Everywhere, Everywhere => Everywhere | _, _ => Split l r end.

Lemma member_halves l r k : member (halves l r) k = member (Split l r) k.
Proof. destruct l, r, k; reflexivity. Qed.

Fixpoint inter (R S : region) : region :=
  match R, S with
  | Nowhere, _ | _, Everywhere => R
  | Everywhere, _ | _, Nowhere => S
  | Split a b, Split c d => halves (inter a c) (inter b d)
  end.

Fixpoint union (R S : region) : region :=
  match R, S with
  | Everywhere, _ | _, Nowhere => R
  | Nowhere, _ | _, Everywhere => S
  | Split a b, Split c d => halves (union a c) (union b d)
  end.

Fixpoint minus (R S : region) {struct S} : region :=
  match S, R with
  | Nowhere, _ => R
  | Everywhere, _ | _, Nowhere => Nowhere
  | Split c d, Everywhere => halves (minus R c) (minus R d)
  | Split c d, Split a b => halves (minus a c) (minus b d)
  end.

Ltac pointwise := rewrite ?member_halves, ?andb_true_r, ?andb_false_r, ?orb_true_r, ?orb_false_r.

Lemma member_inter R : forall S k, member (inter R S) k = member R k && member S k.
Proof. induction R; intros [] k; cbn [inter]; pointwise; auto. destruct k; simpl; auto. Qed.

Lemma member_union R : forall S k, member (union R S) k = member R k || member S k.
Proof. induction R; intros [] k; cbn [union]; pointwise; auto. destruct k; simpl; auto. Qed.

Lemma member_minus S : forall R k, member (minus R S) k = member R k && negb (member S k).
Proof. induction S; intros [] k; cbn [minus]; pointwise; auto; destruct k; simpl; rewrite ?IHS1, ?IHS2; auto. Qed.

Definition is_empty (R : region) : bool := match R with Nowhere => true | _ => false end.

Lemma is_empty_member R k : is_empty R = true -> member R k = false.
Proof. destruct R; simpl; congruence. Qed.

Lemma member_minus_empty R S k : is_empty (minus R S) = true -> member R k = true -> member S k = true.
Proof. intros E%(is_empty_member _ k) H. rewrite member_minus, H in E. apply negb_false_iff, E. Qed.

Definition union_of {A} (f : A -> region) (xs : list A) : region := fold_left (fun R x => union R (f x)) xs Nowhere.

Lemma member_union_of {A} (f : A -> region) xs k :
  member (union_of f xs) k = true <-> exists x, In x xs /\ member (f x) k = true.
Proof.
  unfold union_of. rewrite <- fold_left_rev_right. setoid_rewrite in_rev. rewrite <- existsb_exists.
  induction (rev xs); simpl; [tauto|]. rewrite member_union, !orb_true_iff. tauto.
Qed.

Definition first_half (R : region) := match R with Split l _ => l | _ => R end.
Definition second_half (R : region) := match R with Split _ r => r | _ => R end.

Lemma member_split R k : member R k = member (Split (first_half R) (second_half R)) k.
Proof. destruct R, k; reflexivity. Qed.

Section Along.
  Context {A : Type}.

  (** The part of a region whose leaves pass a test. *)
  Fixpoint select (f : A -> bool) (t : tree A) (R : region) : region :=
    if is_empty R then Nowhere else
    match t with
    | Leaf a => if f a then R else Nowhere
    | Fork l r => halves (select f l (first_half R)) (select f r (second_half R))
    end.

  Lemma member_select f t : forall R k, member (select f t R) k = true -> f (leaf_at t k) = true.
  Proof.
    induction t as [a|]; intros R k; simpl; destruct is_empty; try discriminate; [destruct (f a); auto|].
    rewrite member_halves. destruct k; simpl; eauto.
  Qed.

  Fixpoint leaves (t : tree A) (R : region) (rest : list A) : list A :=
    if is_empty R then rest else
    match t with
    | Leaf a => if member R 1 then a :: rest else rest
    | Fork l r => leaves l (first_half R) (leaves r (second_half R) rest)
    end.

  Lemma in_leaves t a : forall R rest,
    In a (leaves t R rest) <-> In a rest \/ exists k, leaf_at t k = a /\ member R (way_to t k) = true.
  Proof.
    induction t as [b|l L r R']; intros R rest; cbn [leaves];
      (destruct is_empty eqn:E; [split; auto; intros [|(k & _ & H)]; auto; rewrite is_empty_member in H; easy|]).
    - simpl. destruct (member R 1); simpl; split; auto; [intros []; auto; right; exists xH; auto|intros [|(_ & ? & ?)]; auto..]; easy.
    - rewrite L, R'. setoid_rewrite (member_split R). split.
      + intros [[|[k]]|[k]]; auto; right; [exists (xI k)|exists (xO k)]; auto.
      + intros [|[[k|k|] H]]; simpl in H; eauto.
  Qed.

  (** A long list of leaves would outlive the minor heap. *)
  Fixpoint fold_leaves {B} (f : B -> A -> B) (t : tree A) (R : region) (b : B) : B :=
    if is_empty R then b else
    match t with
    | Leaf a => if member R 1 then f b a else b
    | Fork l r => fold_leaves f r (second_half R) (fold_leaves f l (first_half R) b)
    end.

  Lemma fold_leaves_eq {B} (f : B -> A -> B) t R b : fold_leaves f t R b = fold_left f (leaves t R []) b.
  Proof.
    enough (H : forall rest, fold_left f rest (fold_leaves f t R b) = fold_left f (leaves t R rest) b) by apply (H []).
    revert R b. induction t as [|l L r R']; intros R b rest; simpl; destruct is_empty; auto; [destruct member; auto|].
    rewrite R', L. reflexivity.
  Qed.
End Along.

Lemma leaves_map {A B} (f : A -> B) t : forall R rest, leaves (map_tree f t) R (map f rest) = map f (leaves t R rest).
Proof. induction t as [|l L r R']; intros R rest; simpl; destruct is_empty; auto; [destruct member; auto|]. rewrite R', L. reflexivity. Qed.

(** Adds every key that goes the way of [k]. *)
Fixpoint insert_anew (k : positive) (R : region) : region :=
  match k with
  | xH => Everywhere
  | xO k => match R with Split l r => halves (insert_anew k l) r | Nowhere => Split (insert_anew k R) R | Everywhere => R end
  | xI k => match R with Split l r => halves l (insert_anew k r) | Nowhere => Split R (insert_anew k R) | Everywhere => R end
  end.

(** Many edges lead to one world, and looking costs less than building. *)
Definition insert (k : positive) (R : region) : region := if member R k then R else insert_anew k R.

Lemma insert_adds k : forall R j, j = k \/ member R j = true -> member (insert k R) j = true.
Proof.
  intros R j. unfold insert. destruct (member R k) eqn:E; [intros [->|]; auto|]. clear E. revert R j.
  induction k; intros [] j; cbn [insert_anew]; rewrite ?member_halves; auto; destruct j; simpl; intros [[=]|]; auto.
Qed.

Lemma insert_adds_only {A} (t : tree A) : forall k R j, member (insert (way_to t k) R) (way_to t j) = true ->
  way_to t j = way_to t k \/ member R (way_to t j) = true.
Proof.
  intros k R j. unfold insert. destruct (member R (way_to t k)); auto. revert k R j. induction t as [|l L r R']; intros k R j; auto.
  destruct k, j, R; cbn [way_to insert_anew]; rewrite ?member_halves; cbn [member]; auto;
    (intros [->|]%L || intros [->|]%R'); auto.
Qed.
