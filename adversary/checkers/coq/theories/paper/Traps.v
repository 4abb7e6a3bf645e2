(** * How the adversary traps an agent that has no memory and may not recolor

    The start is the vertex 0. Where no color near a vertex can change any more, the agent does the same on each visit.
    Such a vertex is a gate, and gates can keep the agent in a part of the graph for ever. *)

From Adversary Require Export Symmetry.

Section Traps.
  Context (k : nat) (agent : strategy unit).
  Notation m := {| palette := k; recolor := false |}.

  Definition ask (own : color) (around : list color) := decide agent tt {| own := own; counts := tally around |}.

  (** With a stay folded in. After one stay the vertex is painted or as it was, so a second never ends. *)
  Definition act (own : color) (around : list color) : answer unit :=
    match ask own around with
    | Stay paint _ => match ask paint around with Stay _ _ => NoAnswer | second => second end
    | first => first
    end.

  Definition goes_to (a : answer unit) (c : color) : bool := match a with Go _ to _ => to =? c | _ => false end.

  Context (G : graph) (simple : connected_simple G).
  Notation n := (size G).

  Definition action (colors : vertex -> color) (v : vertex) : answer unit :=
    act (colors v) (map colors (neighbors G v)).

  Lemma action_is colors v l : Permutation (neighbors G v) l -> action colors v = act (colors v) (map colors l).
  Proof. intros same%(Permutation_map colors)%tally_permuted. unfold action, act, ask. now rewrite same. Qed.

  (** The agent wins from [v] in so many steps. [z] is unvisited, if it is a vertex. *)
  Definition won (steps : nat) (z : vertex) (colors : vertex -> color) (v : vertex) : Prop := exists s,
    wins_in m agent G steps 0 s /\ (forall u, coloring s u = colors u) /\ here s = v /\ (z < n -> ~ In z (visited s)).

  Lemma won_weakened steps z colors v steps' z' colors' : won steps z colors v -> steps <= steps' ->
    z' = z \/ n <= z' ->
    (forall u, colors' u = colors u) -> won steps' z' colors' v.
  Proof.
    intros (s & wins & shown & there & unseen) more other same. exists s.
    repeat split; [eauto using wins_in_more | congruence | easy | destruct other as [-> |]; easy || lia].
  Qed.

  Lemma one_step steps z colors v c : won (S steps) z (update colors v c) v -> z <> v ->
    match ask c (map colors (neighbors G v)) with
    | Stop => v = 0 /\ n <= z
    | Stay paint _ => may_paint m c paint = true /\ won steps z (update colors v paint) v
    | Go paint to _ => may_paint m c paint = true /\ (exists u, In u (neighbors G v) /\ colors u = to) /\
        forall u, In u (neighbors G v) -> colors u = to -> u <> z -> won steps z (update colors v paint) u
    | NoAnswer => False
    end.
  Proof.
    intros (s & wins & shown & <- & unseen) elsewhere. cbn [wins_in] in wins.
    assert (forall u, In u (neighbors G (here s)) -> coloring s u = colors u) as beside.
    { intros u [_ edge]%in_neighbors. rewrite shown. now apply update_elsewhere, (adjacent_differs G). }
    assert (forall paint next u, u <> z -> wins_in m agent G steps 0 (arrived s paint next u) ->
      won steps z (update colors (here s) paint) u) as onward.
    { intros paint next u other later. eexists. repeat split; [exact later | | easy | simpl; tauto].
      intro w. simpl. unfold update. rewrite shown. unfold update. now destruct (w =? here s). }
    unfold view_in in wins. rewrite shown, update_here, (map_ext_in _ _ _ beside) in wins. unfold ask.
    destruct (memory s), decide.
    - apply is_done_true in wins as [home seen]. split; [easy |]. apply Nat.nlt_ge. intro small. now apply unseen, seen.
    - destruct wins. eauto.
    - destruct wins as (legal & (u & [among wanted]%in_targets) & later). split; [easy |].
      split; [exists u; now rewrite <- beside |].
      intros w near colored other. apply (onward _ next); [easy |]. apply later, in_targets. now rewrite beside.
    - easy.
  Qed.

  Lemma won_not_at_once z colors v : ~ won 0 z colors v.
  Proof. now intros (s & wins & _). Qed.

  Lemma must steps z colors v : won steps z colors v -> z <> v ->
    match action colors v with
    | Stop => v = 0 /\ n <= z
    | Go paint to _ => may_paint m (colors v) paint = true /\ (exists u, In u (neighbors G v) /\ colors u = to) /\
        forall u, In u (neighbors G v) -> colors u = to -> u <> z -> won (pred steps) z (update colors v paint) u
    | _ => False
    end.
  Proof.
    intros wins elsewhere.
    apply won_weakened with (steps' := steps) (z' := z) (colors' := update colors v (colors v)) in wins; auto;
      [| intro u; unfold update; now compare_numbers].
    destruct steps as [| steps]; [now apply won_not_at_once in wins |]. apply one_step in wins; [| easy].
    unfold action, act.
    destruct (ask (colors v)) as [| paint ? | |] eqn:first; try easy. destruct wins as [legal wins].
    destruct steps as [| steps]; [now apply won_not_at_once in wins |]. apply one_step in wins; [| easy].
    destruct (ask paint) as [| again ? | again to ? |] eqn:second; try easy.
    - destruct wins as [legal' wins]. replace again with paint in *.
      + induction steps as [| steps IH]; [now apply won_not_at_once in wins |]. apply one_step in wins; [| easy].
        rewrite second in wins. tauto.
      + destruct (Nat.eq_dec paint (colors v)); [congruence |]. unfold may_paint, blank in *. simpl in *. lia.
    - destruct wins as (legal' & target & later). split; [unfold may_paint, blank in *; simpl in *; lia |].
      split; [easy |].
      intros u ? ? ?. apply won_weakened with steps z (update colors v again); simpl; auto.
  Qed.

  Definition winning z colors v : Prop := exists steps, won steps z colors v.

  Lemma winning_ext z colors colors' v : winning z colors v -> (forall u, colors' u = colors u) -> winning z colors' v.
  Proof. intros [steps wins] same. exists steps. eauto using won_weakened. Qed.

  Lemma winning_anyhow z colors v : winning z colors v -> winning n colors v.
  Proof. intros [steps wins]. exists steps. eauto using won_weakened. Qed.

  Lemma winning_at_first z : wins m agent G -> z <> 0 -> winning z (fun _ => blank) 0.
  Proof.
    intros wins other. destruct (wins_in_time _ _ _ _ _ (wins 0 (not_empty G simple))) as [steps in_time].
    exists steps, (opening agent 0). simpl. intuition.
  Qed.

  Lemma winning_onward z colors v paint to u : winning z colors v -> action colors v = Go paint to tt -> z <> v ->
    z <> u ->
    u < n -> adjacent G v u = true -> colors u = to -> winning z (update colors v paint) u.
  Proof.
    intros [steps wins] moves ? ? ? ? ?. apply must in wins; [| easy]. rewrite moves in wins. exists (pred steps).
    apply wins; auto. now apply in_neighbors.
  Qed.

  Lemma winning_moves z colors v : winning z colors v -> z <> v -> z < n -> exists paint u,
    action colors v = Go paint (colors u) tt /\ u < n /\ adjacent G v u = true /\ paint <= k /\
    (colors v <> blank -> paint = colors v).
  Proof.
    intros [steps wins] ? ?. apply must in wins; [| easy].
    destruct action as [| | paint to [] |]; [lia | easy | | easy].
    destruct wins as (legal & (u & []%in_neighbors & <-) & _). exists paint, u. unfold may_paint in legal.
    simpl in legal.
    repeat split; easy || lia.
  Qed.

  Section Trap.
    Context (colors : vertex -> color) (inside : vertex -> bool) (gates : list vertex).

    Definition is_fixed (u : vertex) : Prop := colors u <> blank \/ inside u = false \/ In u gates.

    (** The gate keeps its color, and the adversary can keep the agent inside. *)
    Definition holds (g : vertex) : Prop :=
      (forall u, u < n -> adjacent G g u = true -> is_fixed u) /\
      forall paint to next, action colors g = Go paint to next -> (colors g = blank -> paint = blank) /\
        forall u, u < n -> adjacent G g u = true -> colors u = to ->
        exists w, w < n /\ adjacent G g w = true /\ colors w = to /\ inside w = true.

    Lemma holds_by_luring g w paint : action colors g = Go paint (colors w) tt -> (colors g = blank -> paint = blank) ->
      w < n /\ adjacent G g w = true /\ inside w = true -> (forall u, u < n -> adjacent G g u = true -> is_fixed u) ->
      holds g.
    Proof.
      intros moves keeps lure fixed. split; [easy |]. rewrite moves. intros ? ? ? [= <- <-]. split; [easy |].
      now exists w.
    Qed.

    Lemma holds_by_avoiding g c : goes_to (action colors g) c = false -> colors g <> blank ->
      (forall u, u < n -> adjacent G g u = true -> is_fixed u /\ (inside u = false -> colors u = c)) -> holds g.
    Proof.
      intros avoids painted beside. split; [apply beside |]. intros paint to next moves. rewrite moves in avoids.
      split; [easy |].
      intros u small edge wanted. exists u. destruct (beside u small edge) as [_ outside]. simpl in avoids. lia.
    Qed.

    Theorem trapped z v : Forall holds gates -> inside v = true /\ inside z = false ->
      (forall v u, inside v = true -> ~ In v gates -> u < n -> adjacent G v u = true -> inside u = true) ->
      z < n \/ inside 0 = false \/ (In 0 gates /\ action colors 0 <> Stop) -> ~ winning z colors v.
    Proof.
      rewrite Forall_forall. intros closed [caught beyond] walls loses [steps wins].
      enough (forall now v, (forall u, is_fixed u -> now u = colors u) -> inside v = true -> ~ won steps z now v)
        as never
        by now apply (never colors v).
      clear v caught wins.
      induction steps as [| steps IH]; intros now v same caught wins; [now apply won_not_at_once in wins |].
      apply must in wins; [| congruence].
      assert (In v gates -> action now v = action colors v) as static.
      { intro gate. unfold action. rewrite same by (unfold is_fixed; auto). f_equal. apply map_ext_in.
        intros u []%in_neighbors.
        now apply same, (closed v). }
      destruct (action now v) as [| | paint to next |]; [| easy | | easy].
      { destruct wins as [-> none]. destruct loses as [| [| [?%static ?]]]; congruence || lia. }
      destruct wins as (legal & (u & [small edge]%in_neighbors & wanted) & later).
      assert (exists w, In w (neighbors G v) /\ now w = to /\ inside w = true) as (w & near & colored & kept).
      { destruct (in_dec Nat.eq_dec v gates) as [gate | open]; [| exists u; rewrite in_neighbors; eauto].
        destruct (closed v gate) as [fixed lures]. destruct (lures _ _ _ (eq_sym (static gate))) as [_ lure].
        destruct (lure u) as (w & ? & ? & ? & ?); [easy | easy | rewrite <- same; auto |]. exists w.
        rewrite in_neighbors, same; auto. }
      apply (IH (update now v paint) w); [| easy | apply later; congruence]. intros t fixed. unfold update.
      destruct (Nat.eqb_spec t v) as [-> |]; [| auto]. rewrite same in legal by easy. unfold may_paint in legal.
      simpl in legal.
      destruct fixed as [| [| gate]]; [lia | congruence |].
      destruct (proj2 (closed v gate) _ _ _ (eq_sym (static gate))). lia.
    Qed.
  End Trap.
End Traps.
