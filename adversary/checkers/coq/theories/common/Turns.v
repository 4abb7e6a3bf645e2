(** * One turn of a list of rules, judged from capped counts

    The rules cannot tell two counts of a color apart if both are at least its cap. So a checker may ask them about
    capped counts. It also follows a chain of stays to its end, which is a stop or a move. *)

From Adversary Require Export Views.

Definition threshold (t : test) : nat := match most t with Some n => max (least t) (S n) | None => least t end.

Definition cap_of (rules : list rule) (c : color) : nat :=
  list_max (1 :: map threshold (filter (fun t => or_else (counted t) c =? c) (flat_map if_tests rules))).

Definition fair (rules : list rule) (seen real : list nat) : Prop :=
  forall c, min (nth c seen 0) (cap_of rules c) = min (nth c real 0) (cap_of rules c).

Lemma cap_positive rules c : 1 <= cap_of rules c.
Proof. apply below_list_max. now left. Qed.

Lemma list_sum_padded n l : length l <= n -> list_sum l = total (fun c => nth c l 0) (seq 0 n).
Proof.
  revert n. induction l as [| x l IH]; intros n long.
  - symmetry. apply total_zero. now intros [].
  - destruct n; [easy |]. simpl in long. rewrite <- cons_seq, <- seq_shift, total_cons, total_map. simpl.
    f_equal. apply IH. lia.
Qed.

Lemma fair_decides rules q c seen real : fair rules seen real ->
  decide (following rules) q {| own := c; counts := seen |} = decide (following rules) q {| own := c; counts := real |}.
Proof.
  intro alike. set (w := {| own := c; counts := seen |}). set (w' := {| own := c; counts := real |}).
  assert (forall t, In t (flat_map if_tests rules) -> passes w t = passes w' t) as same_tests.
  { intros t among. set (n (w : view) := match counted t with Some c => count w c | None => degree w end).
    assert (forall d, or_else (counted t) d = d -> min (count w d) (threshold t) = min (count w' d) (threshold t))
      as agree.
    { intros d bears. enough (threshold t <= cap_of rules d) by (specialize (alike d); unfold count; simpl; lia).
      apply below_list_max. right. apply in_map, filter_In. split; [easy | now apply Nat.eqb_eq]. }
    assert (min (n w) (threshold t) = min (n w') (threshold t)) as close.
    { unfold n. destruct (counted t); [now apply agree |]. unfold degree. simpl.
      rewrite !(list_sum_padded (length seen + length real)) by lia. apply total_capped. intros d _. now apply agree. }
    unfold passes. fold (n w) (n w'). unfold threshold in close. destruct (most t); simpl; lia. }
  clear alike. simpl. replace (find (fits q w') rules) with (find (fits q w) rules); [easy |].
  induction rules as [| r rules IH]; [easy |]. simpl in *. rewrite IH by auto with datatypes.
  replace (fits q w' r) with (fits q w r); [easy |]. unfold fits. f_equal. apply eq_true_iff_eq.
  rewrite !forallb_forall.
  split; intros passed t among; [rewrite <- same_tests | rewrite same_tests]; auto with datatypes.
Qed.

Inductive decision := Stops | Goes (paint to : color) (next : nat) | Fails.

Section Turn.
  Context (m : model) (rules : list rule).

  Fixpoint deliberate (patience q : nat) (c : color) (seen : list nat) : decision :=
    match patience with
    | 0 => Fails
    | S less =>
        match decide (following rules) q {| own := c; counts := seen |} with
        | Stop => Stops
        | Stay paint next => if may_paint m c paint then deliberate less next paint seen else Fails
        | Go paint to next => if may_paint m c paint && (0 <? nth to seen 0) then Goes paint to next else Fails
        | NoAnswer => Fails
        end
    end.

  (** A longer chain of stays repeats a color and a state. *)
  Definition turn := deliberate (S (palette m) * S (list_max (map (fun r => or_else (then_memory r) 0) rules))).

  (** The agent has painted its vertex in [s], and has come to [v] in [t]. *)
  Record arrival (s t : state nat) (paint : color) (next : nat) (v : vertex) : Prop := {
    arrival_coloring : forall u, coloring t u = update (coloring s) (here s) paint u;
    arrival_here : here t = v;
    arrival_visited : incl (v :: visited s) (visited t);
    arrival_memory : memory t = next
  }.

  Context (G : graph) (simple : connected_simple G) (start : vertex).
  Notation wins_from := (wins_from m (following rules) G start).

  Definition justifies (s : state nat) (d : decision) : Prop :=
    match d with
    | Stops => here s = start -> (forall v, v < size G -> In v (visited s)) -> wins_from s
    | Goes paint to next =>
        paint <= palette m /\
        ((forall v t, In v (neighbors G (here s)) -> coloring s v = to -> arrival s t paint next v -> wins_from t) ->
         wins_from s)
    | Fails => True
    end.

  Lemma justified_by_staying s paint next d :
    (wins_from (arrived s paint next (here s)) -> wins_from s) -> justifies (arrived s paint next (here s)) d ->
    justifies s d.
  Proof.
    intro back. destruct d as [| paint' to next' |]; simpl; auto.
    intros [small wins]. split; [easy |]. intro later. apply back, wins.
    intros v t among wanted [colors there seen remembers]. apply (later v t among).
    - apply in_neighbors in among as [_ edge]. now rewrite update_elsewhere in wanted by now apply (adjacent_differs G).
    - split; auto.
      + intro u. rewrite colors. unfold update. simpl. unfold update. now destruct (u =? here s).
      + intros u [<- | before]; apply seen; simpl; auto.
  Qed.

  Theorem turn_sound s seen :
    fair rules seen (counts (view_in G s)) -> justifies s (turn (memory s) (coloring s (here s)) seen).
  Proof.
    unfold turn. generalize (S (palette m) * S (list_max (map (fun r => or_else (then_memory r) 0) rules))).
    intro patience. revert s. induction patience as [| less IH]; intros s alike; [exact I |].
    cbn [deliberate]. rewrite (fair_decides _ _ _ _ _ alike).
    change {| own := coloring s (here s); counts := counts (view_in G s) |} with (view_in G s).
    destruct (decide _ _ (view_in G s)) as [| paint next | paint to next |] eqn:answer; [| | | exact I].
    - exact (wins_by_stopping _ _ _ _ _ answer).
    - destruct may_paint eqn:legal; [| exact I].
      apply (justified_by_staying s paint next); [now apply wins_by_staying |].
      specialize (IH (arrived s paint next (here s))). cbn [view_in counts memory coloring here arrived] in IH.
      rewrite update_here in IH. apply IH. erewrite map_ext_in; [exact alike |].
      intros v [_ edge]%in_neighbors. now apply update_elsewhere, (adjacent_differs G).
    - destruct may_paint eqn:legal; [| exact I]. destruct (Nat.ltb_spec 0 (nth to seen 0)); [| exact I].
      split; [unfold may_paint in legal; lia |]. intro later. apply (wins_by_going _ _ _ _ _ _ _ _ answer legal).
      + specialize (alike to). pose proof (cap_positive rules to). fold (count (view_in G s) to) in alike.
        assert (0 < count (view_in G s) to) as found by lia. rewrite count_in_view in found.
        apply how_many_positive in found as (v & among & wanted%Nat.eqb_eq). eauto.
      + intros v among wanted. now apply (later v).
  Qed.
End Turn.
