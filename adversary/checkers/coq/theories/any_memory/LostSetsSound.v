(** * If the checker for lost sets accepts a certificate, no agent wins on all of its graphs

    No agent wins from all of a listed set in k steps, by induction on k. The agent may see the set under any renaming
    of the colors, and may already have painted its vertex and stayed. *)

From Adversary Require Export LostSets Symmetry.

Lemma tally_determines colors others : tally colors = tally others -> Permutation colors others.
Proof.
  intro same. apply (Permutation_count_occ Nat.eq_dec). intro c. now rewrite !count_occ_how_many, <- !nth_tally, same.
Qed.

Lemma in_combined {A B} (l : list A) : forall (k : list B) x, length l = length k -> In x l ->
  exists y, In (x, y) (combine l k).
Proof.
  induction l as [| a l IH]; intros [| b k] x; try easy. intros [= same] [<- | among]; [exists b; now left |].
  destruct (IH k x same among) as [y paired]. exists y. now right.
Qed.

Lemma is_automorphism_sound graphs i images :
  is_automorphism graphs (i, images) = true -> automorphism (graph_at graphs i) (fun v => nth v images 0).
Proof.
  unfold is_automorphism. rewrite andb_true_iff, all_true. intros [once%distinct_true each]. split.
  - apply NoDup_Permutation_bis; [easy | now rewrite map_length |].
    intros w (v & <- & among%each)%in_map_iff. apply in_vertices. lia.
  - intros u v [_ kept]%in_vertices%each%andb_true_iff among%in_vertices. rewrite all_true in kept.
    now apply eqb_prop, kept.
Qed.

Section Sound.
  Context (m : model) (graphs : list graph) (C : certificate) {M : Type} (agent : strategy M).
  Notation set_table := (index fst (sets C)).
  Notation mapping_table := (index fst (automorphisms C)).
  Notation graph_of := (graph_of graphs).
  Context (symmetries : all (fun a => is_automorphism graphs (snd a)) (automorphisms C) = true).
  Context (closed : all (fun set => is_lost m graphs set_table mapping_table (snd set)) (sets C) = true).

  Record renaming (r : color -> color) : Prop := {
    keeps_blank : r blank = blank;
    keeps_apart : forall c d, r c = r d -> c = d;
    reaches : forall c, c <= palette m -> exists d, d <= palette m /\ r d = c
  }.

  Definition swap (a b c : color) : color := if c =? a then b else if c =? b then a else c.

  Lemma swap_twice a b c : swap a b (swap a b c) = c.
  Proof. unfold swap. destruct (Nat.eqb_spec c a), (Nat.eqb_spec c b); compare_numbers; congruence. Qed.

  (** If the agent's paint is unused, as the reply's is, the two are swapped in all that follows. *)
  Lemma renamed_for xs r paint replied : renaming r ->
    (replied =? paint) ||| (is_unused m xs paint &&& is_unused m xs replied) = true ->
    exists r', renaming r' /\ r' replied = r paint /\ forall x v, In x xs -> r' (color_at x v) = r (color_at x v).
  Proof.
    intros [zero apart onto] [->%Nat.eqb_eq | [first second]%both]%either; [now exists r |].
    assert (forall c, is_unused m xs c = true -> 0 < c <= palette m /\ forall x v, In x xs -> color_at x v <> c)
      as unused.
    { intros c [[some%Nat.ltb_lt small%Nat.leb_le]%both absent%negb_true_iff]%both. split; [easy |]. intros x v among.
      apply (any_false _ _ absent) in among. unfold color_at.
      destruct (nth_in_or_default v (paints x) blank) as [found%has_true | ->]; [congruence | unfold blank; lia]. }
    apply unused in first as [? no_paint], second as [? no_reply]. exists (fun c => r (swap replied paint c)).
    repeat split.
    - rewrite <- zero at 2. f_equal. unfold swap, blank. compare_numbers; lia.
    - intros c d same%apart. now rewrite <- (swap_twice replied paint c), same, swap_twice.
    - intros c (d & small & <-)%onto. exists (swap replied paint d). rewrite swap_twice. unfold swap.
      compare_numbers; lia.
    - unfold swap. now rewrite Nat.eqb_refl.
    - intros x v among. specialize (no_paint x v among). specialize (no_reply x v among). unfold swap.
      now compare_numbers.
  Qed.

  (** The situation as the agent has it: under the renaming [r], with the color [c] on its vertex, and the memory
      [q]. *)
  Definition as_state (r : color -> color) (c : color) (q : M) (x : situation) : state M := {|
    coloring := update (fun v => r (color_at x v)) (standing x) c; here := standing x; visited := standing x :: seen x;
    memory := q
  |}.

  Definition is_won k r c q (x : situation) : Prop := wins_in m agent (graph_of x) k (origin x) (as_state r c q x).
  Definition may_become (old new : color) : Prop := recolor m = true \/ old = blank \/ old = new.

  Lemma maps_to_sound label y x colors test : maps_to graphs mapping_table label y x colors test = true ->
    exists f, graph_of y = graph_of x /\ automorphism (graph_of x) f /\ standing y < size (graph_of x) /\
      origin y < size (graph_of x) /\ (forall v, v < size (graph_of x) -> colors (f v) = color_at y v) /\ test f = true.
  Proof.
    intros ([key [i images]] & [listed _]%in_bucket & found)%any_true. exists (fun v => nth v images 0).
    apply (proj1 (all_true _ _) symmetries), is_automorphism_sound in listed.
    rewrite !andb_true_iff, all_true, !Nat.eqb_eq, !Nat.ltb_lt in found. unfold LostSets.graph_of in *.
    destruct found as [[[[[-> ->] ?] ?] same] ?]. repeat split; try apply listed; auto.
    intros v small%in_vertices. now apply Nat.eqb_eq, same.
  Qed.

  Lemma clash_is_lost label x y k r c q :
    is_lost m graphs set_table mapping_table {| members := [x; y]; why := Clash label |} = true ->
    is_won k r c q x -> ~ is_won k r c q y.
  Proof.
    intros (f & same & symmetry & small & _ & colors &
      [there%Nat.eqb_eq differs]%andb_true_iff)%maps_to_sound ours theirs.
    unfold is_won in theirs. rewrite same in theirs. enough (origin x = f (origin y)) by lia.
    revert theirs ours. apply same_start; [easy |]. split; try easy. intros v v_small. simpl. rewrite there.
    destruct (Nat.eq_dec v (standing y)) as [-> |]; [now rewrite !update_here |].
    rewrite !update_elsewhere, colors; eauto using image_differs.
  Qed.

  Lemma can_lead_sound x reply y label k r r' c q next :
    can_lead graphs mapping_table x reply y label = true -> adjacent (graph_of x) (standing x) (standing x) = false ->
    (forall v, r' (color_at x v) = r (color_at x v)) ->
    (forall v, In v (targets (graph_of x) (as_state r c q x) (r (to_direction reply))) ->
       wins_in m agent (graph_of x) k (origin x) (arrived (as_state r c q x) (r' (to_paint reply)) next v)) ->
    is_won k r' (r (to_direction reply)) next y /\ r' (own_color y) = r (to_direction reply).
  Proof.
    intros (f & same & symmetry & small & start_small & colors & tests)%maps_to_sound loopless agree later.
    rewrite !andb_true_iff, all_true, !Nat.eqb_eq in tests. destruct tests as [[[edge wanted] start] visits].
    assert (r' (own_color y) = r (to_direction reply)) as entered.
    { unfold own_color. now rewrite <- colors, update_elsewhere, agree, wanted by congruence. }
    split; [| easy]. unfold is_won. rewrite same, <- entered. rewrite same in visits. rewrite start in later.
    eapply (wins_before_image m agent _ f symmetry k _ start_small); [| | apply (later (f (standing y)))].
    - split; try easy. intros v v_small. simpl. transitivity (r' (color_at y v)).
      + rewrite <- colors by easy. unfold update. destruct (f v =? standing x); auto.
      + unfold update. now compare_numbers.
    - intros v among%in_vertices%visits before%has_true. apply has_true. simpl visited in *.
      now rewrite before in among.
    - apply in_targets. rewrite in_neighbors. simpl. rewrite update_elsewhere, wanted by congruence.
      eauto using image_small.
  Qed.

  Lemma same_view x first r c q : tally (colors_around graphs x) = tally (colors_around graphs first) ->
    adjacent (graph_of x) (standing x) (standing x) = false ->
    view_in (graph_of x) (as_state r c q x) = {| own := c; counts := tally (map r (colors_around graphs first)) |}.
  Proof.
    intros same%tally_determines loopless. unfold view_in. cbn [as_state coloring here]. rewrite update_here. f_equal.
    apply tally_permuted. rewrite <- same. unfold colors_around. rewrite map_map. erewrite map_ext_in; [easy |].
    intros v [_ edge]%in_neighbors. now rewrite update_elsewhere by congruence.
  Qed.

  Lemma won_after_staying k r c paint q next x : standing x < size (graph_of x) -> origin x < size (graph_of x) ->
    wins_in m agent (graph_of x) k (origin x) (arrived (as_state r c q x) paint next (standing x)) ->
    is_won k r paint next x.
  Proof.
    intros small start_small.
    apply (wins_before_image m agent _ _ (identity_automorphism _) k _ start_small); [split; try easy |].
    - intros v _. simpl. unfold update. now destruct (v =? standing x).
    - intros v _. simpl. tauto.
  Qed.

  Definition is_lost_in (k : nat) (xs : list situation) : Prop := forall r c q, renaming r ->
    (forall x, In x xs -> may_become (r (own_color x)) c) -> ~ forall x, In x xs -> is_won k r c q x.

  Lemma answered_is_lost k first xs replies :
    In first xs -> is_answered m graphs set_table mapping_table first xs replies = true -> is_lost_in k xs ->
    (forall label set, In (label, set) (sets C) -> is_lost_in k (members set)) -> is_lost_in (S k) xs.
  Proof.
    unfold is_answered. rewrite !andb_true_iff, !all_true, any_true.
    intros has_first [[[alike
      (loser & has_loser & no_stop)] sound] complete] this_set other_sets r c q renames painted won.
    assert (forall x, In x xs -> own_color x = own_color first /\
      tally (colors_around graphs x) = tally (colors_around graphs first) /\ standing x < size (graph_of x) /\
      origin x < size (graph_of x) /\ adjacent (graph_of x) (standing x) (standing x) = false) as proper.
    { intros x [[? ?%same_numbers]%andb_true_iff shape]%alike%andb_true_iff. unfold is_proper in shape.
      repeat split; easy || lia. }
    clear alike.
    remember (decide agent q {| own := c; counts := tally (map r (colors_around graphs first)) |}) as answer.
    assert (forall x, In x xs -> decide agent q (view_in (graph_of x) (as_state r c q x)) = answer) as answers.
    { intros x shape%proper. now rewrite (same_view x first). }
    clear Heqanswer. unfold is_won in won. cbn [wins_in] in won.
    destruct answer as [| paint next | paint to next |].
    - specialize (won _ has_loser). cbn [memory as_state] in won. rewrite answers in won by easy.
      change (may_stop graphs loser = true) in won. now rewrite won in no_stop.
    - apply (this_set r paint next renames); intros x among; specialize (won x among); cbn [memory as_state] in won;
        rewrite answers in won by easy; destruct won as [legal later].
      + specialize (painted x among). simpl in legal. rewrite update_here in legal. unfold may_become, may_paint in *.
        lia.
      + apply proper in among. now apply (won_after_staying k r c paint q).
    - pose proof (won _ has_first) as moves. cbn [memory as_state] in moves. rewrite answers in moves by easy.
      destruct moves as (legal & (v & [beside <-]%in_targets) & _).
      cbn [coloring here as_state] in legal, beside, answers.
      rewrite update_here in legal. rewrite update_elsewhere in answers
        by (apply in_neighbors in beside; apply proper in has_first; intuition congruence).
      destruct (reaches r renames paint) as (original & small & <-); [unfold may_paint in legal; lia |].
      specialize (complete original ltac:(apply in_range; lia)). apply either in complete as [illegal | complete].
      { pose proof (keeps_apart r renames (own_color first) original). pose proof (keeps_blank r renames).
        pose proof (keeps_apart r renames (own_color first) blank). specialize (painted _ has_first).
        unfold may_become, may_paint in *. lia. }
      rewrite all_true in complete. specialize (complete _ (in_map (color_at first) _ _ beside)).
      apply any_true in complete as (reply & listed%sound & [direction%Nat.eqb_eq fits]%both).
      apply (renamed_for xs r) in fits as (r' & renames' & same_paint & agree); [| easy].
      apply any_true in listed as ([label next_set] & [listed _]%in_bucket & [long%Nat.eqb_eq linked]%andb_true_iff).
      rewrite all_true in linked.
      assert (forall y, In y (members next_set) -> is_won k r' (r (color_at first v)) next y /\
                                                 r' (own_color y) = r (color_at first v)) as onward.
      { intros y (l & leads%linked)%(in_combined _ (links reply)); [| easy].
        destruct nth_error as [x |] eqn:among; [apply nth_error_In in among | easy].
        specialize (won x among). cbn [memory as_state] in won. rewrite answers in won by easy.
        rewrite <- direction, <- same_paint in *. apply proper in among as shape.
        apply (can_lead_sound x reply y (mapping l) k r r' c q); auto; [easy | apply won]. }
      apply (other_sets _ _ listed r' (r (color_at first v)) next renames'); intros y []%onward; unfold may_become;
        auto.
    - specialize (won _ has_first). cbn [memory as_state] in won. now rewrite answers in won.
  Qed.

  Lemma listed_is_lost k : forall label set, In (label, set) (sets C) -> is_lost_in k (members set).
  Proof.
    induction k as [| k IH]; intros label [xs why] listed; pose proof (proj1 (all_true _ _) closed _ listed) as lost;
      (destruct xs as [| x rest]; [now destruct why |]).
    - intros r c q _ _ won. apply (won x). now left.
    - destruct why as [clash | replies]; [| apply (answered_is_lost k x _ replies); simpl; auto; exact (IH _ _ listed)].
      destruct rest as [| y []]; try easy. intros r c q _ _ won.
      apply (clash_is_lost _ _ _ (S k) r c q lost); apply won; simpl; auto.
  Qed.

  Lemma opening_is_won x : Forall (wins m agent) graphs -> is_opening graphs x = true ->
    own_color x = blank /\ exists k, is_won k (fun c => c) blank (first_memory agent) x.
  Proof.
    unfold is_opening. rewrite Forall_forall, !andb_true_iff, all_true, !Nat.ltb_lt, Nat.eqb_eq.
    intros winning [[[listed small] home] unpainted].
    assert (forall v, color_at x v = blank) as all_blank.
    { intro v. unfold color_at. now destruct (nth_in_or_default v (paints x) blank) as [<-%unpainted%Nat.eqb_eq | ->]. }
    split; [apply all_blank |].
    destruct (wins_in_time _ _ _ _ _ (winning (graph_of x) (nth_In _ _ listed) _ small)) as [k won].
    exists k. revert won. apply (wins_before_image m agent _ _ (identity_automorphism _) k _ small); [split |]; simpl;
      rewrite ?home; try easy; [| tauto]. intros v _. unfold update. rewrite all_blank. now destruct (v =? origin x).
  Qed.
End Sound.

Theorem lost_sets_sound m graphs C : check m graphs C = true ->
  forall (M : Type) (agent : strategy M), ~ Forall (wins m agent) graphs.
Proof.
  intros [[opens symmetries]%both closed]%both M agent winning.
  assert (exists label set, In (label, set) (sets C) /\ all (is_opening graphs) (members set) = true)
    as (label & set & listed & openings) by (destruct (sets C) as [| [label set] rest]; [easy | eauto with datatypes]).
  rewrite all_true in openings.
  pose proof (fun x among => opening_is_won m graphs agent x winning (openings x among)) as opened.
  destruct (common_bound (fun k => is_won m graphs agent k (fun c => c) blank (first_memory agent)) (members set))
    as [k won].
  - intros k j x. apply wins_in_more.
  - apply opened.
  - revert won. apply (listed_is_lost m graphs C agent symmetries closed k _ _ listed); [split; eauto |].
    intros x []%opened. right. now left.
Qed.
