(** * What an algorithm sees, and when one of its moves wins *)

From Adversary Require Export Algorithms Properties Views.

Lemma sees_true c around : sees c around = true <-> In c around.
Proof. apply has_true. Qed.

Lemma sees_spec c around : reflect (In c around) (sees c around).
Proof. apply iff_reflect. now rewrite sees_true. Qed.

Lemma none_spec l : BoolSpec (l = []) (In (first l) l) (none l).
Proof. destruct l; constructor; simpl; auto. Qed.

Lemma none_false c l : In c l -> none l = false.
Proof. now destruct l. Qed.

Lemma list_max_is l c : In c l -> (forall d, In d l -> d <= c) -> list_max l = c.
Proof. intros among%below_list_max highest%Forall_forall%list_max_le. lia. Qed.

Lemma list_max_among c l : In c l -> In (list_max l) l.
Proof.
  revert c. induction l as [| d [| e l] IH]; [easy | left; simpl; lia |]. intros _ _.
  specialize (IH e (or_introl eq_refl)).
  change (list_max (d :: e :: l)) with (max d (list_max (e :: l))). apply Nat.max_case; [now left | now right].
Qed.

Lemma count_colors_in w c : count_occ Nat.eq_dec (colors_in w) c = count w c.
Proof.
  rewrite count_occ_how_many. unfold colors_in, how_many. rewrite total_flat_map.
  rewrite (total_ext _ (fun d => if d =? c then count w c else 0)).
  - destruct (le_lt_dec (length (counts w)) c); [| apply total_point; [apply seq_NoDup | now apply in_range]].
    unfold count. rewrite nth_overflow by easy. apply total_zero. intros d _. now destruct (d =? c).
  - intros d _. change (total _ ?l) with (how_many (fun e => e =? c) l). rewrite <- count_occ_how_many.
    destruct (Nat.eqb_spec d c) as [-> |]; [apply count_occ_repeat_eq | apply count_occ_repeat_neq]; auto.
Qed.

Section Running.
  Context (G : graph).

  Definition around (colors : vertex -> color) (v : vertex) : list color :=
    colors_in {| own := colors v; counts := tally (map colors (neighbors G v)) |}.

  Lemma count_around colors v c :
    count_occ Nat.eq_dec (around colors v) c = how_many (fun u => colors u =? c) (neighbors G v).
  Proof.
    unfold around. rewrite count_colors_in. unfold count, how_many. cbn [counts]. rewrite nth_tally.
    apply (total_map (fun d => one_if (d =? c))).
  Qed.

  Lemma in_around colors v c : v < size G -> In c (around colors v) <-> exists u, joined G v u /\ colors u = c.
  Proof.
    intro small. rewrite (count_occ_In Nat.eq_dec), count_around. unfold gt. rewrite how_many_positive. unfold joined.
    setoid_rewrite in_neighbors. setoid_rewrite Nat.eqb_eq. firstorder.
  Qed.

  Lemma seen_around colors v u : joined G v u -> In (colors u) (around colors v).
  Proof. intro edge. apply in_around; [apply edge | now exists u]. Qed.

  Lemma joined_both_ways u v : connected_simple G -> joined G u v -> joined G v u.
  Proof. intro simple. unfold joined. rewrite (symmetric G simple u v). tauto. Qed.

  Lemma joined_differ u v : connected_simple G -> joined G u v -> v <> u.
  Proof. intros simple (_ & _ & edge). now apply (adjacent_differs G). Qed.

  Context (m : model) (a : algorithm) (start : vertex).

  (** The agent wins from [v] with these colors, whatever it has visited besides [v] and the painted vertices. *)
  Definition wins_with (colors : vertex -> color) (v : vertex) : Prop := forall s,
    (forall u, coloring s u = colors u) -> here s = v -> (forall u, u = v \/ colors u <> blank -> In u (visited s)) ->
    wins_from m (running a) G start s.

  Definition answer_at (colors : vertex -> color) (v : vertex) : answer unit := a (colors v) (around colors v).

  Lemma answer_in s colors : (forall u, coloring s u = colors u) ->
    decide (running a) (memory s) (view_in G s) = answer_at colors (here s).
  Proof. intro same. unfold view_in. now rewrite same, (map_ext _ _ same). Qed.

  Lemma wins_with_ext colors colors' v : (forall u, colors' u = colors u) -> wins_with colors v -> wins_with colors' v.
  Proof. intros same wins s shown there seen. apply wins; auto; intro u; rewrite <- same; auto. Qed.

  (** If no vertex but the start or a painted one is beside such a vertex, then there is no other. *)
  Lemma stop_wins colors : connected_simple G -> start < size G -> answer_at colors start = Stop ->
    (forall u v, joined G u v -> u = start \/ colors u <> blank -> colors v <> blank) -> wins_with colors start.
  Proof.
    intros simple small stops closed s shown there seen.
    apply wins_by_stopping; [now rewrite (answer_in s colors), there | easy |].
    intros v v_small. apply seen. revert v v_small. apply spreads with start; auto. intros u v ? ? ? ?. right.
    now apply (closed u).
  Qed.

  Lemma move_wins colors v paint to : v < size G -> answer_at colors v = Move paint to ->
    may_paint m (colors v) paint = true ->
    In to (around colors v) -> (forall u, joined G v u -> colors u = to -> wins_with (update colors v paint) u) ->
    wins_with colors v.
  Proof.
    intros small moves legal (w & edge & wanted)%in_around later s shown <- seen; [| easy].
    apply wins_by_going with paint to tt; [now rewrite (answer_in s colors) | now rewrite shown | |].
    - exists w. rewrite shown, in_neighbors. now destruct edge.
    - intros u []%in_neighbors colored. apply (later u); [easy | congruence | | easy |]; intro t; simpl; unfold update.
      + now rewrite shown.
      + specialize (seen t). destruct (Nat.eqb_spec t (here s)); intuition.
  Qed.

  Lemma plain_move_wins colors v to : v < size G -> answer_at colors v = Move (colors v) to -> colors v <= palette m ->
    In to (around colors v) -> (forall u, joined G v u -> colors u = to -> wins_with colors u) -> wins_with colors v.
  Proof.
    intros small moves legal seen later. apply move_wins with (colors v) to; auto; [unfold may_paint; lia |].
    intros u edge wanted. apply wins_with_ext with colors; auto. intro t. unfold update. now compare_numbers.
  Qed.

  Lemma opening_wins_with :
    wins_with (fun _ => blank) start -> wins_from m (running a) G start (opening (running a) start).
  Proof. intro wins. apply wins; try easy. intros u [-> |]; [now left | easy]. Qed.

  Definition blanks (colors : vertex -> color) : nat := how_many (fun v => colors v =? blank) (seq 0 (size G)).

  Lemma fewer_blanks colors v paint : v < size G -> colors v = blank -> paint <> blank ->
    blanks (update colors v paint) < blanks colors.
  Proof.
    intros small was is. pose proof (total_update (fun _ c => one_if (c =? blank)) colors v paint _ small).
    unfold blanks, how_many. cbv beta in *. lia.
  Qed.
End Running.
