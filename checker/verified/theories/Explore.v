(** * The nodes of a graph that are reachable from given ones *)

From Cpdl Require Import Basics Map.

(** How to keep a set of [A]. A poor hash costs only time. *)
Record hashable (A : Type) := { hash : A -> positive; equal : A -> A -> bool; equal_eq : detects equal }.
Arguments hash {A}.
Arguments equal {A}.

Fixpoint concatenate (a b : positive) : positive :=
  match a with xH => b~1 | xO a => (concatenate a b)~0 | xI a => (concatenate a b)~1 end.

Definition positives : hashable positive := {| hash k := k; equal_eq := pos_detects |}.

Definition pairs {A B} (a : hashable A) (b : hashable B) : hashable (A * B) :=
  {| hash p := concatenate (hash a (fst p)) (hash b (snd p));
     equal_eq := pair_detects _ _ (equal_eq _ a) (equal_eq _ b) |}.

Definition by_key {A} (key : A -> positive) (Inj : forall a b, key a = key b -> a = b) : hashable A :=
  {| hash := key; equal a b := Pos.eqb (key a) (key b); equal_eq a b E := Inj a b (pos_detects _ _ E) |}.

Definition lists {A} (a : hashable A) : hashable (list A) :=
  {| hash := fold_right (fun x h => hash a x + h~0~0)%positive xH;
     equal_eq := list_detects _ (equal_eq _ a) |}.

Inductive reachable {A} (next : A -> list A) (starts : list A) : A -> Prop :=
| reachable_start a : In a starts -> reachable next starts a
| reachable_next a b : reachable next starts a -> In b (next a) -> reachable next starts b.

Section Explore.
  Context {A : Type} (H : hashable A) (next : A -> list A).

  (** The nodes seen so far by hash, and those among them whose successors are still to be seen. *)
  Definition search : Type := trie (list A) * list A.

  Definition visit (s : search) (a : A) : search :=
    let key := hash H a in
    if existsb (equal H a) (under (fst s) key) then s else (file (fst s) key a, a :: snd s).

  (** Handles up to [2 ^ budget] pending nodes. *)
  Fixpoint advance (budget : nat) (s : search) : search :=
    match snd s, budget with
    | [], _ => s
    | a :: pending, O => fold_left visit (next a) (fst s, pending)
    | _, S budget => advance budget (advance budget s)
    end.

  (** Equal sets of nodes give equal lists, unless their hashes collide. *)
  Definition explore (budget : nat) (starts : list A) : option (list A) :=
    match advance budget (fold_left visit starts (Empty, [])) with
    | (seen, []) => Some (concat (values seen []))
    | _ => None
    end.

  Let seen (s : search) (a : A) := exists k, In a (under (fst s) k).

  Lemma visit_all xs : forall s, let s' := fold_left visit xs s in
    (forall a, seen s' a <-> seen s a \/ In a xs) /\
    (forall a, In a (snd s) -> In a (snd s')) /\
    (forall a, In a (snd s') -> In a (snd s) \/ In a xs) /\
    (forall a, seen s' a -> seen s a \/ In a (snd s')).
  Proof.
    induction xs as [|x xs IH]; simpl; intros s; [intuition|].
    destruct (IH (visit s x)) as (S & K & P & N). clear IH. revert S K P N.
    generalize (fold_left visit xs (visit s x)) as s'. unfold visit.
    destruct existsb eqn:E; intros s' S K P N.
    - apply existsb_detects in E; [|apply equal_eq]. assert (seen s x) by (eexists; eauto).
      repeat apply conj; auto; intros a; [rewrite S|specialize (P a)]; intuition (subst; auto).
    - assert (F : forall a, seen (file (fst s) (hash H x) x, x :: snd s) a <-> x = a \/ seen s a).
      { intros a. unfold seen; simpl. setoid_rewrite in_file. split.
        - intros (k & [[= _ ->]|]); eauto.
        - intros [<-|[]]; eauto. }
      simpl in *. repeat apply conj; intros a; specialize (P a); specialize (N a); specialize (K a);
        rewrite F in N; [rewrite S, F|..]; tauto.
  Qed.

  Let invariant starts (s : search) :=
    (forall a, seen s a \/ In a (snd s) -> reachable next starts a) /\
    (forall a, In a starts -> seen s a) /\
    (forall a, seen s a -> In a (snd s) \/ forall b, In b (next a) -> seen s b).

  Lemma advance_keeps starts budget : forall s, invariant starts s -> invariant starts (advance budget s).
  Proof.
    induction budget; intros [m [|x pending]] Inv; simpl; auto.
    destruct Inv as (R & St & C), (visit_all (next x) (m, pending)) as (S & K & P & N).
    change (seen (m, pending)) with (seen (m, x :: pending)) in *. simpl in *.
    assert (forall a, In a (next x) -> reachable next starts a) by eauto using reachable_next.
    repeat apply conj; intros a.
    - rewrite S. specialize (P a). intuition.
    - rewrite S. auto.
    - intros [Old|]%N; auto. destruct (C _ Old) as [[<-|]|]; auto; right; intros; apply S; auto.
  Qed.

  Theorem explore_exact budget starts found : explore budget starts = Some found ->
    forall a, In a found <-> reachable next starts a.
  Proof.
    unfold explore. intros E.
    assert (Inv : invariant starts (fold_left visit starts (Empty, []))).
    { destruct (visit_all starts (Empty, [])) as (S & _ & P & N).
      assert (None : forall a, ~ seen (Empty, []) a) by (intros a [? []]).
      repeat apply conj; intros a; specialize (P a); specialize (N a); specialize (None a);
        rewrite S in *; simpl in *; intuition auto using reachable_start. }
    apply (advance_keeps _ budget) in Inv. destruct advance as [m []]; succeed.
    destruct Inv as (R & St & C). transitivity (seen (m, []) a).
    - rewrite in_concat. setoid_rewrite in_values. unfold seen, under; simpl. split.
      + intros (xs & [[]|[k G]] & ?). exists k. rewrite G. auto.
      + intros [k G]. destruct (get m k) eqn:?; [eauto|destruct G].
    - split; auto. induction 1 as [|c b _ IH]; auto. destruct (C _ IH) as [[]|]; auto.
  Qed.
End Explore.

Global Opaque explore.
