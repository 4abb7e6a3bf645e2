(** * A certificate of lost sets, as [adversary export] writes it *)

From Adversary Require Export Connected LostSetsSound Reading.

Definition certificate_in (d : data) : certificate :=
  let situation s :=
    Build_situation (small (field 0 s)) (small (field 1 s)) (small (field 2 s)) (smalls (field 3 s))
    (smalls (field 4 s)) in
  let situations := labelled (situation (Group [])) (fun _ => situation) (field 0 d) in
  let link l := {| source := small (field 0 l); mapping := label (field 1 l) |} in
  let reply r := Build_reply (small (field 0 r)) (small (field 1 r)) (label (field 2 r)) (each link (field 3 r)) in
  let lost_set s := {|
    members := each (fun x => situations (label x)) (field 0 s);
    why := match field 1 s with Group replies => Replies (map reply replies) | clash => Clash (label clash) end
  |} in {|
    automorphisms := with_labels 1 (each (fun a => (small (field 0 a), smalls (field 1 a))) (field 1 d));
    sets := with_labels 1 (each lost_set (field 2 d))
  |}.

Theorem by_lost_sets m graphs texts : check m graphs (certificate_in (data_of texts)) = true ->
  forall (M : Type) (agent : strategy M), ~ Forall (wins m agent) graphs.
Proof. apply lost_sets_sound. Qed.
