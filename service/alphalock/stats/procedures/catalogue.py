"""Every procedure on offer, one for each `type`, in the order in which they are listed."""

from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.classical import exploratory, named_graphs, sequences, sidak, step_up
from alphalock.stats.procedures.classical.fallback import Fallback
from alphalock.stats.procedures.classical.hommel import Hommel
from alphalock.stats.procedures.classical.shaffer import Shaffer
from alphalock.stats.procedures.closed import Closure, EntangledGraph
from alphalock.stats.procedures.gatekeeping.procedure import Gatekeeping
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.procedures.parametric import Parametric
from alphalock.stats.procedures.reverse_graph import ReverseGraph
from alphalock.stats.procedures.sequential.graph import GroupSequentialGraph
from alphalock.stats.procedures.subjects.linear_model import LinearModel
from alphalock.stats.procedures.subjects.resampling import Resampling

CATALOGUE: tuple[type[Procedure], ...] = (
    BonferroniGraph,
    EntangledGraph,
    Closure,
    ReverseGraph,
    GroupSequentialGraph,
    Gatekeeping,
    named_graphs.Bonferroni,
    named_graphs.Holm,
    named_graphs.FixedSequence,
    Fallback,
    sequences.ReverseFixedSequence,
    sequences.IntersectionUnion,
    step_up.Simes,
    step_up.Hochberg,
    step_up.Rom,
    Hommel,
    sidak.Sidak,
    sidak.HolmSidak,
    Shaffer,
    Parametric,
    LinearModel,
    Resampling,
    exploratory.BenjaminiHochberg,
    exploratory.BenjaminiYekutieli,
    exploratory.LehmannRomano,
)
