(** * Facts about graphs and views *)

From Adversary Require Export Game Lists.

Lemma in_vertices G v : In v (vertices G) <-> v < size G.
Proof. apply in_range. Qed.

Lemma in_neighbors G v w : In w (neighbors G v) <-> w < size G /\ adjacent G v w = true.
Proof. unfold neighbors. now rewrite filter_In, in_vertices. Qed.

Lemma adjacent_differs G u v : connected_simple G -> adjacent G u v = true -> v <> u.
Proof. intros simple edge ->. now rewrite no_loop in edge. Qed.

(** What passes along every edge passes from any vertex to all. *)
Lemma spreads G (P : vertex -> Prop) u : connected_simple G -> u < size G -> P u ->
  (forall v w, v < size G -> w < size G -> adjacent G v w = true -> P v -> P w) -> forall v, v < size G -> P v.
Proof.
  intros simple small first passes v other. enough (v < size G /\ P v) by easy.
  assert (walk G u v) as way by now apply connected. clear other.
  induction way as [| v w _ [] []%in_neighbors]; eauto.
Qed.

Lemma has_neighbor G u v : connected_simple G -> u < size G -> v < size G -> v <> u -> exists w, In w (neighbors G u).
Proof.
  intros simple small other differs. enough (v = u \/ exists w, In w (neighbors G u)) by tauto. clear differs.
  revert v other. apply spreads with u; auto.
  intros v w _ w_small edge [-> | found]; right; [exists w; now apply in_neighbors | easy].
Qed.

Lemma count_occ_how_many colors c : count_occ Nat.eq_dec colors c = how_many (fun d => d =? c) colors.
Proof.
  unfold how_many. induction colors as [| d colors IH]; [easy |]. rewrite total_cons, <- IH. simpl.
  destruct Nat.eq_dec; lia.
Qed.

Lemma below_list_max l n : In n l -> n <= list_max l.
Proof. revert n. now apply Forall_forall, list_max_le. Qed.

Lemma nth_tally colors c : nth c (tally colors) 0 = how_many (fun d => d =? c) colors.
Proof.
  unfold tally. destruct (le_lt_dec c (list_max colors)).
  - rewrite nth_map_seq by lia. apply count_occ_how_many.
  - rewrite nth_overflow by (rewrite map_length, seq_length; lia).
    symmetry. apply total_zero. intros d among%below_list_max. lia.
Qed.

Lemma tally_permuted colors others : Permutation colors others -> tally colors = tally others.
Proof.
  intro same. unfold tally. replace (list_max others) with (list_max colors) by (induction same; simpl; lia).
  apply map_ext. now apply Permutation_count_occ.
Qed.

Lemma count_in_view {M} G (s : state M) c :
  count (view_in G s) c = how_many (fun v => coloring s v =? c) (neighbors G (here s)).
Proof. unfold count. cbn [counts view_in]. rewrite nth_tally. unfold how_many. now rewrite total_map. Qed.

Lemma is_done_true {M} G start (s : state M) :
  is_done G start s = true <-> here s = start /\ forall v, v < size G -> In v (visited s).
Proof.
  unfold is_done. rewrite andb_true_iff, Nat.eqb_eq, forallb_forall.
  split; intros [home seen]; split; try easy; intros v among; now apply has_true, seen, in_vertices.
Qed.

(** The state after a move. *)
Definition arrived {M} (s : state M) (paint : color) (next : M) (v : vertex) : state M :=
  {| coloring := update (coloring s) (here s) paint; here := v; visited := v :: visited s; memory := next |}.

Definition targets {M} (G : graph) (s : state M) (to : color) : list vertex :=
  filter (fun v => coloring s v =? to) (neighbors G (here s)).

Lemma in_targets {M} G (s : state M) to v : In v (targets G s to) <-> In v (neighbors G (here s)) /\ coloring s v = to.
Proof. unfold targets. now rewrite filter_In, Nat.eqb_eq. Qed.

Section Winning.
  Context {M : Type} (m : model) (agent : strategy M) (G : graph) (start : vertex) (s : state M).
  Notation wins_from := (wins_from m agent G start).
  Notation answer := (decide agent (memory s) (view_in G s)).

  Lemma wins_by_stopping : answer = Stop -> here s = start -> (forall v, v < size G -> In v (visited s)) -> wins_from s.
  Proof.
    intros stops home seen. apply wins_now. unfold step. rewrite stops.
    now rewrite (proj2 (is_done_true G start s)).
  Qed.

  Lemma wins_by_staying paint next : answer = Stay paint next -> may_paint m (coloring s (here s)) paint = true ->
    wins_from (arrived s paint next (here s)) -> wins_from s.
  Proof.
    intros stays legal later. eapply wins_later; [unfold step, move; now rewrite stays, legal |].
    now intros t [<- | []].
  Qed.

  Lemma wins_by_going paint to next : answer = Go paint to next -> may_paint m (coloring s (here s)) paint = true ->
    (exists v, In v (neighbors G (here s)) /\ coloring s v = to) ->
    (forall v, In v (neighbors G (here s)) -> coloring s v = to -> wins_from (arrived s paint next v)) -> wins_from s.
  Proof.
    intros goes legal (v & target%in_targets) later.
    apply wins_later with (map (arrived s paint next) (targets G s to)).
    - unfold step, move. rewrite goes, legal. fold (targets G s to). now destruct targets.
    - intros t (w & <- & []%in_targets)%in_map_iff. auto.
  Qed.
End Winning.
