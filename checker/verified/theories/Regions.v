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

Fixpoint map_tree {A B} (f : A -> B) (t : tree A) : tree B :=
  match t with Leaf a => Leaf (f a) | Fork l r => Fork (map_tree f l) (map_tree f r) end.

Lemma leaf_at_map {A B} (f : A -> B) t : forall k, leaf_at (map_tree f t) k = f (leaf_at t k).
Proof. induction t; intros []; simpl; auto. Qed.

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
    | Leaf a => a :: rest
    | Fork l r => leaves l (first_half R) (leaves r (second_half R) rest)
    end.

  Lemma in_leaves t a : forall R rest, In a (leaves t R rest) -> In a rest \/ exists k, leaf_at t k = a.
  Proof.
    induction t as [b|l L r R']; intros R rest; simpl; destruct is_empty; auto.
    - intros []; auto. right. exists xH. auto.
    - intros [[|[k]]%R'|[k]]%L; auto; right; [exists (xI k)|exists (xO k)]; auto.
  Qed.

  Lemma leaves_keep t a : forall R rest, In a rest -> In a (leaves t R rest).
  Proof. induction t; intros; simpl; destruct is_empty; simpl; auto. Qed.

  Lemma leaves_cover t : forall R k rest, member R k = true -> In (leaf_at t k) (leaves t R rest).
  Proof.
    induction t; intros R k rest H; simpl; (destruct is_empty eqn:E; [rewrite is_empty_member in H; easy|]); [left; auto|].
    rewrite member_split in H. destruct k; auto using leaves_keep.
  Qed.

  (** Adds the leaf that [k] leads to. *)
  Fixpoint insert (t : tree A) (k : positive) (R : region) : region :=
    match t with
    | Leaf _ => Everywhere
    | Fork l r =>
        match k with
        | xO k => halves (insert l k (first_half R)) (second_half R)
        | xI k => halves (first_half R) (insert r k (second_half R))
        | xH => halves (insert l xH (first_half R)) (second_half R)
        end
    end.

  Lemma insert_adds t : forall k R j, j = k \/ member R j = true -> member (insert t k R) j = true.
  Proof.
    induction t; intros k R j; auto. rewrite (member_split R).
    destruct k, j; simpl; rewrite member_halves; simpl; intros [[=]|]; auto.
  Qed.

  Lemma insert_adds_only t : forall k R j, member (insert t k R) j = true ->
    leaf_at t j = leaf_at t k \/ member R j = true.
  Proof.
    induction t; intros k R j; auto. rewrite (member_split R).
    destruct k, j; simpl; rewrite member_halves; simpl; auto.
  Qed.
End Along.
