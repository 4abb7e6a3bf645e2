(** * The rules win from every listed position that is true of the agent *)

From Adversary Require Export Steps.

Section Sound.
  Context (m : model) (rules : list rule) (g : grammar) (C : certificate).
  Notation T := (tables_of C).
  Context (closed : is_closed m rules g C T = true).
  Context (G : graph) (simple : connected_simple G) (start : vertex) (whole : list node).
  Notation n := (size G).
  Context (makes_all : forall v, makes v whole = one_if (v <? n)).
  Context (edges_all : forall p v, v < n -> how_many p (neighbors G v) = touches p v whole).
  Notation realizes := (realizes g C whole).
  Notation wins_from := (wins_from m (following rules) G start).
  Notation height := (total (fun _ => 1) whole).

  Definition shows (look : vertex -> cell) (s : state nat) : Prop := In (here s) (visited s) /\ forall v,
    coloring s v = tint (look v) /\ tint (look v) <= palette m /\
    (unseen (look v) = false -> In v (visited s)) /\ (is_origin (look v) = true -> v = start).

  Definition unseen_count (look : vertex -> cell) : nat := how_many (fun v => unseen (look v)) (seq 0 n).
  Definition measure look (depth : nat) (levels : list level) : list nat :=
    unseen_count look :: values (ranking_of C) n height (fun v => tint (look v)) depth levels.

  Definition wins_at (bound : list nat) : Prop := forall look depth p levels s, bound = measure look depth levels ->
    In (p, levels) (positions C) -> shows look s -> remembered p = memory s -> realizes look p (here s) depth ->
    wins_from s.

  Lemma realizes_shallow look p w depth : realizes look p w depth -> depth <= height.
  Proof.
    unfold Steps.realizes.
    destruct (doing p); [intros (? & ? & ? & [_ placed] & _) | intros (? & ? & _ & placed & _) ..];
      eapply within_shallow; eauto.
  Qed.

  Lemma unseen_updated look v c : v < n ->
    unseen_count (update look v c) + one_if (unseen (look v)) = unseen_count look + one_if (unseen c).
  Proof. apply (total_update (fun _ c => one_if (unseen c))). Qed.

  (** The cells were [before], and a paint has made them [look]. *)
  Lemma stepped_wins before look from levels old new s :
    (forall bound, lower (ranking_of C) bound (measure before from levels) -> wins_at bound) -> from <= height ->
    repainted n (fun v => tint (before v)) (fun v => tint (look v)) old new ->
    unseen_count look = unseen_count before ->
    shows look s -> stepped g C G whole (progress C T levels old new) (memory s) look (here s) from -> wins_from s.
  Proof.
    intros IH shallow paint as_many shown
      [p descent depth allowed remembers real moved | p descent depth allowed remembers small real moved];
      apply is_listed_sound in allowed as (after & listed & fell); pose proof (realizes_shallow _ _ _ _ real).
    - apply (IH (measure look depth after)) with look depth p after; auto.
      apply falls_lowers with old new descent; auto. now rewrite as_many.
    - assert (forall v, tint (visit look (here s) v) = tint (look v)) as same_tint
        by (intro v; unfold visit, update; now compare_numbers).
      apply (IH (measure (visit look (here s)) depth after)) with (visit look (here s)) depth p after; auto.
      + pose proof (unseen_updated look (here s) (entered (look (here s))) small) as fewer.
        fold (visit look (here s)) in fewer.
        cbn [unseen entered] in fewer. destruct (unseen (look (here s))); [left; lia |].
        apply falls_lowers with old new descent; auto; [lia |].
        intro f. rewrite <- paint. f_equal. apply total_ext. intros v _. now rewrite same_tint.
      + destruct shown as [there cells]. split; [easy |]. intro v. specialize (cells v). unfold visit, update.
        destruct (Nat.eqb_spec v (here s)) as [-> |]; simpl; tauto.
  Qed.

  Lemma seen_is_fair look context b args new kids depth i s : focus g C whole look context b args new kids depth ->
    parameters (choice_of g b) <= i < length (args ++ new) -> here s = name (args ++ new) i -> shows look s ->
    fair rules (seen m g C context b i) (counts (view_in G s)).
  Proof.
    intros focused is_new there [_ cells] c. fold (count (view_in G s) c). rewrite count_in_view. unfold seen, colors.
    destruct (le_lt_dec c (palette m)).
    - rewrite nth_map_seq by lia. erewrite focus_counts, <- there by eauto. f_equal.
      apply total_ext. intros v _. unfold has_color. now destruct (cells v) as [-> _].
    - unfold how_many. rewrite nth_overflow, total_zero; [easy | | now rewrite map_length, seq_length].
      intros v _. destruct (cells v) as (-> & ? & _). lia.
  Qed.

  Theorem listed_wins bound : wins_at bound.
  Proof.
    induction bound as [bound IH] using (well_founded_ind (precedes_well_founded (S (most_levels (ranking_of C) * 2)))).
    intros look depth [context phase q] levels s -> listed shown remembers real. simpl in remembers. subst q.
    pose proof (realizes_shallow _ _ _ _ real) as shallow.
    pose proof closed as [_ each]%both. apply (proj1 (all_true _ _) each) in listed. clear each.
    pose proof (stepped_wins look look depth levels blank blank s IH shallow (fun _ => eq_refl) eq_refl shown)
      as unpainted.
    pose proof shown as [_ cells].
    destruct phase as [b i | inner i | inner i to]; cbn [is_closed_at doing outer remembered] in listed.
    - destruct real as (args & new & kids & focused & is_new & there). simpl outer in focused.
      edestruct new_vertex as (own & _ & made); [.. | exact focused | exact is_new |]; eauto.
      rewrite <- there in own, made.
      edestruct within_neighbors as [small edges]; [.. | exact (proj2 focused) | exact made |]; eauto.
      pose proof (turn_sound m rules G simple start s _ (seen_is_fair _ _ _ _ _ _ _ _ _ focused is_new there shown))
        as justified.
      rewrite (proj1 (cells _)) in justified. rewrite own in listed. destruct turn as [| paint to next |]; [| | easy].
      + apply andb_true_iff in listed as [[home outer_done]%andb_true_iff done]. apply justified; [now apply cells |].
        intros v v_small. apply cells. destruct focused as [full placed]. eapply within_finished; eauto.
        eapply node_finished; [apply full | eapply summarized; eauto | easy].
      + destruct justified as [in_palette justified]. apply justified.
        intros w t beside <- [colors arrives visits remembers].
        eapply focus_updated with (f := painted paint) in focused; eauto. rewrite <- there in focused.
        set (look' := update look (here s) (painted paint (look (here s)))) in *.
        assert (shows look' t) as shown'.
        { split; [apply visits; now left |]. intro v. rewrite colors. specialize (cells v). specialize (visits v).
          unfold look', update. destruct (Nat.eqb_spec v (here s)) as [-> |]; simpl in *; tauto. }
        apply (stepped_wins look look' depth levels (tint (look (here s))) paint t IH); auto.
        * apply (repainted_at n (here s) (fun v => tint (look v))); [easy |]. intro v. unfold look', update.
          now destruct (v =? here s).
        * pose proof (unseen_updated look (here s) (painted paint (look (here s))) small) as same. simpl unseen in same.
          fold look' in same. lia.
        * rewrite arrives, remembers.
          apply (onward_real m rules g C closed G whole makes_all edges_all _ _ _ _ _ _ _ _ _ _ i focused);
            [easy | | apply shown' |].
          -- rewrite <- there. change (choice_of g (with_cell g b i _)) with (choice_of g b). rewrite <- edges.
             now apply times_positive.
          -- apply in_neighbors in beside as [_ differs%adjacent_differs]; [| easy]. unfold look'.
             now rewrite update_elsewhere, <- (proj1 (cells w)).
    - destruct real as (args & piece & real & placed & small & there). apply unpainted. eapply upward_real; eauto.
    - destruct real as (args & piece & real & placed & small & edge & <-). apply unpainted.
      destruct real as [b inner args new kids body_listed shape below]. rewrite all_true in listed.
      apply (onward_real m rules g C closed G whole makes_all edges_all _ _ _ _ _ context b args new kids i).
      + now split.
      + rewrite app_length. lia.
      + unfold name in *. now rewrite app_nth1.
      + apply cells.
      + now apply (listed (b, inner)), in_bucket.
  Qed.
End Sound.
