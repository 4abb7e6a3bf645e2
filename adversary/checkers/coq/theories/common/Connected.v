(** * Deciding that a graph which is given by its edges is connected *)

From Adversary Require Export Views.

Fixpoint reached (G : graph) (u : vertex) (rounds : nat) : list vertex :=
  match rounds with
  | 0 => [u]
  | S fewer => let known :=
  reached G u fewer in filter (fun w => any (fun v => (v =? w) ||| adjacent G v w) known) (vertices G)
  end.

Lemma reached_by_walk G u rounds : forall w, In w (reached G u rounds) -> walk G u w.
Proof.
  induction rounds as [| fewer IH]; intro w; [intros [<- | []]; constructor |].
  intros [small%in_vertices (v & way%IH & [<-%Nat.eqb_eq | edge]%either)%any_true]%filter_In; [easy |].
  now apply walk_goes_on with v, in_neighbors.
Qed.

Definition is_connected (G : graph) : bool :=
  (0 <? size G) && all (fun u => let known :=
  reached G u (size G) in all (fun v => has v known) (vertices G)) (vertices G).

Theorem connected_by_search n edges : is_connected (of_edges n edges) = true -> connected_simple (of_edges n edges).
Proof.
  unfold is_connected. rewrite andb_true_iff, all_true. intros [some%Nat.ltb_lt each]. split; [easy | | |].
  - intro v. simpl. now rewrite Nat.eqb_refl.
  - intros u v. simpl. rewrite (Nat.eqb_sym u v). f_equal. clear.
    induction edges as [| [a b] edges IH]; simpl; [easy |].
    rewrite IH. f_equal. apply orb_comm.
  - intros u v from%in_vertices%each to%in_vertices. cbv zeta in from. rewrite all_true in from.
    apply from, has_true in to. now apply reached_by_walk in to.
Qed.
