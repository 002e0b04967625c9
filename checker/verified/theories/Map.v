(** * Maps and sets with positive numbers as keys: binary tries on the bits *)

From Cpdl Require Import Basics.

Inductive trie (A : Type) := Empty | Branch (l : trie A) (v : option A) (r : trie A).
Arguments Empty {A}.
Arguments Branch {A}.

Fixpoint get {A} (m : trie A) (k : positive) : option A :=
  match m with
  | Empty => None
  | Branch l v r => match k with xH => v | xO k => get l k | xI k => get r k end
  end.

Fixpoint put {A} (m : trie A) (k : positive) (a : A) {struct k} : trie A :=
  match m, k with
  | Empty, xH => Branch Empty (Some a) Empty
  | Empty, xO k => Branch (put Empty k a) None Empty
  | Empty, xI k => Branch Empty None (put Empty k a)
  | Branch l _ r, xH => Branch l (Some a) r
  | Branch l v r, xO k => Branch (put l k a) v r
  | Branch l v r, xI k => Branch l v (put r k a)
  end.

Lemma get_put {A} (m : trie A) k a j : get (put m k a) j = if Pos.eqb j k then Some a else get m j.
Proof. revert m j; induction k; intros [] []; simpl; rewrite ?IHk; auto. Qed.

Lemma get_put_inv {A} {m : trie A} {k a j b} :
  get (put m k a) j = Some b -> j = k /\ b = a \/ j <> k /\ get m j = Some b.
Proof. rewrite get_put. destruct (Pos.eqb_spec j k); intros; succeed; auto. Qed.

(** Every entry of the map has the property. *)
Definition always {A} (P : positive -> A -> Prop) (m : trie A) := forall k a, get m k = Some a -> P k a.

Lemma always_empty {A} (P : positive -> A -> Prop) : always P Empty.
Proof. discriminate. Qed.

Lemma always_put {A} (P : positive -> A -> Prop) m k a : always P m -> P k a -> always P (put m k a).
Proof. intros ? ? j b G. apply get_put_inv in G as [[-> ->]|[]]; auto. Qed.

Definition mem {A} (m : trie A) (k : positive) : bool := if get m k then true else false.

Lemma mem_put {A} (m : trie A) k a j : mem (put m k a) j = true <-> j = k \/ mem m j = true.
Proof. unfold mem. rewrite get_put. destruct (Pos.eqb_spec j k); tauto. Qed.

Definition set := trie unit.

Definition set_of {A} (key : A -> positive) (xs : list A) : set :=
  fold_left (fun s x => put s (key x) tt) xs Empty.

Lemma mem_set_of {A} (key : A -> positive) xs k :
  mem (set_of key xs) k = true <-> exists x, key x = k /\ In x xs.
Proof.
  rewrite <- in_map_iff. unfold set_of. rewrite <- fold_left_rev_right, (in_rev (map key xs)), <- map_rev.
  induction (rev xs); simpl; [split; [discriminate|tauto]|]. rewrite mem_put, IHl. intuition.
Qed.

Lemma mem_set_of_inj {A} (key : A -> positive) xs x : (forall a b, key a = key b -> a = b) ->
  mem (set_of key xs) (key x) = true <-> In x xs.
Proof. intros Inj. rewrite mem_set_of. split; [intros (y & ->%Inj & ?)|]; eauto. Qed.

(** Adds keys to a set. Fails if one is there already. *)
Fixpoint distinct (ks : list positive) (s : set) : option set :=
  match ks with [] => Some s | k :: ks => if mem s k then None else distinct ks (put s k tt) end.

Lemma distinct_spec ks : forall old new, distinct ks old = Some new ->
  NoDup ks /\ (forall k, In k ks -> mem old k <> true) /\ forall k, mem new k = true <-> In k ks \/ mem old k = true.
Proof.
  induction ks as [|k ks IH]; simpl; intros old new H; [succeed; intuition auto using NoDup_nil|].
  destruct (mem old k) eqn:E; [discriminate|]. apply IH in H as (? & Fresh & All).
  setoid_rewrite mem_put in Fresh. setoid_rewrite mem_put in All. repeat apply conj.
  - constructor; auto. intros []%Fresh. auto.
  - intros j [<-|?%Fresh]; [congruence|tauto].
  - intros j. rewrite All. intuition.
Qed.

(** The value of a function at each of the keys. *)
Definition tabulate {A B} (key : A -> positive) (f : A -> B) (xs : list A) : trie B :=
  fold_right (fun x m => put m (key x) (f x)) Empty xs.

Lemma get_tabulate {A B} key (f : A -> B) xs x b : (forall x y, key x = key y -> x = y) ->
  get (tabulate key f xs) (key x) = Some b -> b = f x.
Proof. intros Inj. induction xs; simpl; [discriminate|]. intros [[->%Inj ->]|[]]%get_put_inv; auto. Qed.

Fixpoint map_trie {A B} (f : A -> B) (m : trie A) : trie B :=
  match m with Empty => Empty | Branch l v r => Branch (map_trie f l) (option_map f v) (map_trie f r) end.

Lemma get_map {A B} (f : A -> B) m : forall k, get (map_trie f m) k = option_map f (get m k).
Proof. induction m; intros []; simpl; auto. Qed.

(** The entries, in an order that depends only on their keys, followed by [rest]. *)
Fixpoint values {A} (m : trie A) (rest : list A) : list A :=
  match m with
  | Empty => rest
  | Branch l None r => values l (values r rest)
  | Branch l (Some a) r => a :: values l (values r rest)
  end.

Lemma in_values {A} (m : trie A) a : forall rest,
  In a (values m rest) <-> In a rest \/ exists k, get m k = Some a.
Proof.
  induction m as [|l L v r R]; intros rest; simpl; [firstorder discriminate|].
  transitivity (v = Some a \/ In a (values l (values r rest))).
  { destruct v; simpl; intuition congruence. }
  rewrite L, R. split.
  - intros [|[[|[k]]|[k]]]; auto; right; [exists xH|exists (xI k)|exists (xO k)]; auto.
  - intros [|[[]]]; eauto.
Qed.

Fixpoint entries {A} (m : trie A) : list (positive * A) :=
  match m with
  | Empty => []
  | Branch l v r =>
      match v with Some a => [(xH, a)] | None => [] end
        ++ map (fun e => (xO (fst e), snd e)) (entries l) ++ map (fun e => (xI (fst e), snd e)) (entries r)
  end.

Lemma in_entries {A} (m : trie A) : forall k a, In (k, a) (entries m) <-> get m k = Some a.
Proof.
  induction m as [|l L v r R]; intros; simpl; [split; [tauto|discriminate]|].
  rewrite !in_app_iff, !in_map_iff. split.
  - intros [H|[([] & [= <- <-] & H)|([] & [= <- <-] & H)]]; [|apply L, H|apply R, H].
    destruct v; [destruct H as [[= <- <-]|[]]|destruct H]; auto.
  - destruct k; intros H.
    + right; right. exists (k, a). rewrite R. auto.
    + right; left. exists (k, a). rewrite L. auto.
    + subst. simpl. auto.
Qed.

Fixpoint trie_eqb {A} (eqb : A -> A -> bool) (m n : trie A) : bool :=
  match m, n with
  | Empty, Empty => true
  | Branch l v r, Branch l' v' r' =>
      match v, v' with Some a, Some b => eqb a b | None, None => true | _, _ => false end
        && trie_eqb eqb l l' && trie_eqb eqb r r'
  | _, _ => false
  end.

Lemma trie_detects {A} (eqb : A -> A -> bool) : detects eqb -> detects (trie_eqb eqb).
Proof. intros D a; induction a; intros [|]; simpl; intros; succeed; repeat f_equal; auto. Qed.

(** ** Maps from a key to a list *)

Definition under {A} (m : trie (list A)) (k : positive) : list A :=
  match get m k with Some xs => xs | None => [] end.

Definition file {A} (m : trie (list A)) (k : positive) (a : A) := put m k (a :: under m k).

Lemma in_file {A} (m : trie (list A)) k a j b :
  In b (under (file m k a) j) <-> (j, b) = (k, a) \/ In b (under m j).
Proof.
  unfold file, under at 1. rewrite get_put.
  destruct (Pos.eqb_spec j k); subst; simpl; fold (under m j) || idtac; intuition congruence.
Qed.

Definition group {A} (pairs : list (positive * A)) : trie (list A) :=
  fold_left (fun m p => file m (fst p) (snd p)) pairs Empty.

Lemma in_group {A} (pairs : list (positive * A)) k a : In a (under (group pairs) k) <-> In (k, a) pairs.
Proof.
  unfold group. rewrite <- fold_left_rev_right, (in_rev pairs).
  induction (rev pairs) as [|[] ? IH]; simpl; [tauto|]. rewrite in_file, IH. intuition.
Qed.
