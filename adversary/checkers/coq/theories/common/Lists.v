(** * Sums over lists, tests that end early, and an index by a hash *)

From Coq Require Export Arith Bool Lia List Permutation ZArith ZifyBool.
From Coq Require Import FMapPositive.
Export ListNotations.

(** Coq's virtual machine evaluates both sides of [&&] and [||], and only what it needs of [&&&] and [|||]. *)
Global Open Scope lazy_bool_scope.

Lemma both (a b : bool) : a &&& b = true <-> a = true /\ b = true.
Proof. apply andb_true_iff. Qed.

Lemma either (a b : bool) : a ||| b = true <-> a = true \/ b = true.
Proof. apply orb_true_iff. Qed.

(** Turns them into the operators that [lia] knows. *)
Ltac strictly :=
  repeat match goal with
  | |- context [?a &&& ?b] => change (a &&& b) with (a && b)
  | |- context [?a ||| ?b] => change (a ||| b) with (a || b)
  end.

Section Tests.
  Context {A : Type} (f : A -> bool).

  Fixpoint all (l : list A) : bool := match l with [] => true | x :: rest => f x &&& all rest end.
  Fixpoint any (l : list A) : bool := match l with [] => false | x :: rest => f x ||| any rest end.

  Lemma all_true l : all l = true <-> forall x, In x l -> f x = true.
  Proof. apply (forallb_forall f). Qed.

  Lemma any_true l : any l = true <-> exists x, In x l /\ f x = true.
  Proof. apply (existsb_exists f). Qed.

  Lemma any_false l : any l = false -> forall x, In x l -> f x = false.
  Proof. intros none x among. destruct (f x) eqn:found; [| easy]. rewrite <- none. symmetry. apply any_true. eauto. Qed.
End Tests.

Definition has (n : nat) (l : list nat) : bool := any (Nat.eqb n) l.

Lemma has_true n l : has n l = true <-> In n l.
Proof.
  unfold has. rewrite any_true. split; [intros (x & among & same) | exists n]; [apply Nat.eqb_eq in same; now subst |].
  now rewrite Nat.eqb_refl.
Qed.

Section Equality.
  Context {A : Type} (eqb : A -> A -> bool).

  Fixpoint same_list (l k : list A) : bool :=
    match l, k with [], [] => true | x :: l, y :: k => eqb x y &&& same_list l k | _, _ => false end.

  Lemma same_list_eq : (forall x y, eqb x y = true -> x = y) -> forall l k, same_list l k = true -> l = k.
  Proof. intro sound. induction l; intros [| y k]; simpl; try easy. intros [head tail]%both. f_equal; auto. Qed.
End Equality.

Lemma same_numbers l k : same_list Nat.eqb l k = true -> l = k.
Proof. apply same_list_eq, Nat.eqb_eq. Qed.

Fixpoint distinct (l : list nat) : bool :=
  match l with [] => true | n :: rest => negb (has n rest) && distinct rest end.

Lemma distinct_true l : distinct l = true -> NoDup l.
Proof. induction l; simpl; constructor; [rewrite <- has_true | apply IHl]; lia. Qed.

Lemma nth_map_seq {A} (f : nat -> A) n i default : i < n -> nth i (map f (seq 0 n)) default = f i.
Proof. intro small. now rewrite (nth_indep _ _ (f 0)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length. Qed.

Lemma in_range n i : In i (seq 0 n) <-> i < n.
Proof. rewrite in_seq. lia. Qed.

Definition update {A} (f : nat -> A) (at_ : nat) (value : A) (i : nat) : A := if i =? at_ then value else f i.

Lemma update_here {A} (f : nat -> A) i value : update f i value i = value.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma update_elsewhere {A} (f : nat -> A) i value j : j <> i -> update f i value j = f j.
Proof. unfold update. now intros ->%Nat.eqb_neq. Qed.

Fixpoint changed {A} (i : nat) (f : A -> A) (l : list A) : list A :=
  match l, i with [], _ => [] | x :: rest, 0 => f x :: rest | x :: rest, S j => x :: changed j f rest end.

(** Splits on each comparison of two numbers for equality. *)
Ltac compare_numbers :=
  repeat match goal with |- context [?a =? ?b] => destruct (Nat.eqb_spec a b); try subst a; try subst b end.

(** ** Sums *)

Definition total {A} (f : A -> nat) (l : list A) : nat := list_sum (map f l).
Definition one_if (b : bool) : nat := if b then 1 else 0.
Definition how_many {A} (p : A -> bool) (l : list A) : nat := total (fun x => one_if (p x)) l.

#[global] Instance one_if_for_lia : ZifyClasses.UnOp one_if := { TUOp := Z.b2z; TUOpInj := ltac:(now intros []) }.
Add Zify UnOp one_if_for_lia.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> nat) (l : list A).

  Lemma total_cons f x l : total f (x :: l) = f x + total f l.
  Proof. reflexivity. Qed.

  Lemma total_app f l k : total f (l ++ k) = total f l + total f k.
  Proof. unfold total. now rewrite map_app, list_sum_app. Qed.

  Lemma total_ext f g l : (forall x, In x l -> f x = g x) -> total f l = total g l.
  Proof. intro same. unfold total. f_equal. now apply map_ext_in. Qed.

  Lemma total_le f g l : (forall x, In x l -> f x <= g x) -> total f l <= total g l.
  Proof. induction l; intro below; [easy |]. rewrite !total_cons. apply Nat.add_le_mono; auto with datatypes. Qed.

  Lemma total_add f g l : total (fun x => f x + g x) l = total f l + total g l.
  Proof. induction l; rewrite ?total_cons; [easy | lia]. Qed.

  Lemma total_member f x l : In x l -> f x <= total f l.
  Proof. intros (before & after & ->)%in_split. rewrite total_app, total_cons. lia. Qed.

  Lemma total_positive f l : 0 < total f l -> exists x, In x l /\ 0 < f x.
  Proof.
    induction l as [| x l found]; [easy |]. rewrite total_cons. destruct (f x) eqn:first.
    - intros (y & among & positive)%found. eauto with datatypes.
    - exists x. split; [now left | lia].
  Qed.

  Lemma total_zero f l : (forall x, In x l -> f x = 0) -> total f l = 0.
  Proof. induction l; intro zero; [easy |]. rewrite total_cons, zero, IHl; auto with datatypes. Qed.

  Lemma total_included f l : NoDup l -> forall k, incl l k -> total f l <= total f k.
  Proof.
    induction 1 as [| x l absent _ IH]; intros k within; [apply Nat.le_0_l |].
    destruct (in_split x k) as (before & after & ->); [apply within; now left |].
    enough (total f l <= total f (before ++ after)) by (rewrite total_app, !total_cons in *; lia).
    apply IH. intros y among. specialize (within y (or_intror among)). rewrite in_app_iff in *. simpl in within.
    intuition congruence.
  Qed.

  Lemma total_permuted f l k : Permutation l k -> total f l = total f k.
  Proof. induction 1; rewrite ?total_cons; lia. Qed.

  (** Terms that agree up to a cap have sums that do. *)
  Lemma total_capped cap f g l :
    (forall x, In x l -> min (f x) cap = min (g x) cap) -> min (total f l) cap = min (total g l) cap.
  Proof.
    induction l as [| x l IH]; intro alike; [easy |]. rewrite !total_cons.
    specialize (IH (fun y among => alike y (or_intror among))). specialize (alike x (or_introl eq_refl)). lia.
  Qed.

  Lemma how_many_positive (p : A -> bool) l : 0 < how_many p l <-> exists x, In x l /\ p x = true.
  Proof.
    split.
    - intros (x & among & positive)%total_positive. exists x. split; [easy | lia].
    - intros (x & among & holds). apply (total_member (fun x => one_if (p x))) in among. unfold how_many. lia.
  Qed.

  Lemma how_many_filter (p q : A -> bool) l : how_many p (filter q l) = how_many (fun x => q x && p x) l.
  Proof.
    unfold how_many. induction l as [| x l IH]; [easy |]. simpl.
    destruct (q x) eqn:kept; now rewrite !total_cons, ?kept, IH.
  Qed.

  Lemma how_many_length (p : A -> bool) l : how_many p l = length (filter p l).
  Proof. unfold how_many. induction l as [| x l IH]; [easy |]. rewrite total_cons, IH. simpl. now destruct (p x). Qed.
End Sums.

Lemma total_map {A B} (f : B -> nat) (g : A -> B) l : total f (map g l) = total (fun x => f (g x)) l.
Proof. unfold total. now rewrite map_map. Qed.

Lemma total_flat_map {A B} (f : B -> nat) (g : A -> list B) l :
  total f (flat_map g l) = total (fun x => total f (g x)) l.
Proof. induction l as [| x l IH]; [easy |]. simpl. now rewrite total_app, total_cons, IH. Qed.

Lemma total_point v c l : NoDup l -> In v l -> total (fun u => if u =? v then c else 0) l = c.
Proof.
  intros once (before & after & ->)%in_split. apply NoDup_remove_2 in once. rewrite in_app_iff in once.
  rewrite total_app, total_cons, Nat.eqb_refl, !total_zero; [lia | |]; intros u among; compare_numbers; tauto.
Qed.

(** Two sums are compared term by term, with something added to one term of each. *)
Lemma total_compare v w n (f g : nat -> nat) c d : v < n -> w < n ->
  (forall u, u < n -> f u + (if u =? v then c else 0) <= g u + (if u =? w then d else 0)) ->
  total f (seq 0 n) + c <= total g (seq 0 n) + d.
Proof.
  intros v_small w_small below.
  rewrite <- (total_point v c (seq 0 n)), <- (total_point w d (seq 0 n)), <- !total_add
    by (apply seq_NoDup || now apply in_range).
  apply total_le. intros u small%in_range. auto.
Qed.

Lemma total_update {A} (f : nat -> A -> nat) (g : nat -> A) v value n : v < n ->
  total (fun u => f u (update g v value u)) (seq 0 n) + f v (g v) = total (fun u => f u (g u)) (seq 0 n) + f v value.
Proof.
  intro small. apply Nat.le_antisymm; apply (total_compare v v); auto; intros u _; unfold update; compare_numbers; lia.
Qed.

(** Counting the members by the value that they have. *)
Lemma how_many_by_value {A} (p : A -> bool) (value : A -> nat) (q : nat -> bool) k l :
  (forall x, In x l -> value x < k) ->
  total (fun n => if q n then how_many (fun x => p x && (value x =? n)) l else 0) (seq 0 k)
  = how_many (fun x => p x && q (value x)) l.
Proof.
  unfold how_many. induction l as [| x l IH]; intro small.
  - apply total_zero. intros n _. now destruct (q n).
  - rewrite total_cons, <- IH by auto with datatypes.
    rewrite <- (total_point (value x) (one_if (p x && q (value x))) (seq 0 k)), <- total_add
      by (apply seq_NoDup || apply in_range; auto with datatypes).
    apply total_ext. intros n _. rewrite total_cons. compare_numbers; destruct (q _); lia.
Qed.

(** ** An index. Any function will do for the hash; a poor one only makes the buckets long. *)

Section Index.
  Context {A : Type} (hash : A -> positive).

  Definition table := PositiveMap.t (list A).

  Definition bucket (t : table) (key : positive) : list A :=
    match PositiveMap.find key t with Some found => found | None => [] end.

  Definition index : list A -> table :=
    fold_right (fun x t => let key := hash x in PositiveMap.add key (x :: bucket t key) t) (PositiveMap.empty _).

  Lemma in_bucket l key x : In x (bucket (index l) key) <-> In x l /\ hash x = key.
  Proof.
    induction l as [| y l IH]; unfold bucket; simpl; [rewrite ?PositiveMap.gempty; simpl; tauto |].
    destruct (Pos.eq_dec key (hash y)) as [-> | other]; [rewrite PositiveMap.gss | rewrite PositiveMap.gso by easy];
      fold (bucket (index l)); simpl; [| fold (bucket (index l) key)]; rewrite IH; intuition congruence.
  Qed.
End Index.
Arguments table : clear implicits.

Fixpoint mix (n : nat) (hash : positive) : positive := match n with 0 => xO hash | S k => xI (mix k hash) end.

Fixpoint mix_positive (p hash : positive) : positive :=
  match p with 1 => hash | q~0 => (mix_positive q hash)~0 | q~1 => (mix_positive q hash)~1 end%positive.

Definition mix_all (numbers : list nat) (hash : positive) : positive := fold_right mix hash numbers.
