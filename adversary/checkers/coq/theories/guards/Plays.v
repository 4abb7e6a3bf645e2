(** * What [wins] says of plays, and how to decide it on one graph

    These facts show that the definition is neither empty nor always true. *)

From Coq Require Import Arith Bool Lia List.
From Adversary Require Import Game.
Import ListNotations.

Section Plays.
  Context {M : Type} (m : model) (agent : strategy M) (G : graph) (start : vertex).
  Notation step := (step m agent G start).
  Notation wins_from := (wins_from m agent G start).

  Definition leads_to (s t : state M) : Prop := exists options, step s = AdversaryPicks options /\ In t options.

  Lemma wins_onward s t : wins_from s -> leads_to s t -> wins_from t.
  Proof.
    intros [won | options picks onward] (others & same & among); [congruence |].
    apply onward. congruence.
  Qed.

  Lemma wins_not_lost s : wins_from s -> step s <> Lost.
  Proof. intros [won | options picks _]; congruence. Qed.

  Theorem no_endless_play (play : nat -> state M) : wins_from (play 0) -> ~ forall i, leads_to (play i) (play (S i)).
  Proof.
    intros winning endless.
    enough (forall s, wins_from s -> forall i, s <> play i) as never by exact (never _ winning 0 eq_refl).
    induction 1 as [s won | s options picks _ later]; intros i ->; destruct (endless i) as (others & same & among).
    - congruence.
    - apply (later (play (S i))) with (i := S i); congruence.
  Qed.

  Theorem won_means s : step s = Won ->
    decide agent (memory s) (view_in G s) = Stop /\ here s = start /\ forall v, v < size G -> In v (visited s).
  Proof.
    assert (forall paint next targets, move m s paint next targets <> Won) as no_move.
    { intros paint next [| v rest]; unfold move; [| destruct may_paint]; discriminate. }
    unfold Game.step. destruct decide; intro won; try discriminate; try now apply no_move in won.
    destruct is_done eqn:done; [| discriminate]. apply andb_true_iff in done as [home all].
    repeat split; [now apply Nat.eqb_eq |]. intros v small.
    rewrite forallb_forall in all. specialize (all v ltac:(apply in_seq; lia)).
    apply existsb_exists in all as (u & among & same). apply Nat.eqb_eq in same. now subst.
  Qed.

  (** Whether all plays are won, and whether one is lost, within so many steps. *)
  Fixpoint wins_within (steps : nat) (s : state M) : bool :=
    match steps, step s with
    | _, Won => true
    | S fewer, AdversaryPicks options => forallb (wins_within fewer) options
    | _, _ => false
    end.

  Fixpoint loses_within (steps : nat) (s : state M) : bool :=
    match steps, step s with
    | _, Lost => true
    | S fewer, AdversaryPicks options => existsb (loses_within fewer) options
    | _, _ => false
    end.

  Lemma wins_within_sound steps : forall s, wins_within steps s = true -> wins_from s.
  Proof.
    induction steps as [| fewer sound]; intro s; simpl; destruct (step s) eqn:result; try discriminate;
      try (intros _; now apply wins_now).
    rewrite forallb_forall. intro all. apply wins_later with options; auto.
  Qed.

  Lemma loses_within_sound steps : forall s, loses_within steps s = true -> ~ wins_from s.
  Proof.
    induction steps as [| fewer sound]; intro s; simpl; destruct (step s) eqn:result; try discriminate;
      try (intros _ winning; now apply (wins_not_lost s)).
    rewrite existsb_exists. intros (t & among & lost) winning.
    apply (sound t lost), (wins_onward s); [assumption | now exists options].
  Qed.
End Plays.

Theorem wins_by_search {M} steps m (agent : strategy M) G :
  forallb (fun start => wins_within m agent G start steps (opening agent start)) (vertices G) = true -> wins m agent G.
Proof.
  rewrite forallb_forall. intros all start small. apply wins_within_sound with steps, all, in_seq. lia.
Qed.

Theorem loses_by_search {M} steps m (agent : strategy M) G :
  existsb (fun start => loses_within m agent G start steps (opening agent start)) (vertices G) = true ->
  ~ wins m agent G.
Proof.
  rewrite existsb_exists. intros (start & among & lost) winning. apply in_seq in among.
  apply (loses_within_sound _ _ _ _ _ _ lost), winning. lia.
Qed.
