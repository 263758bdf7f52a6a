//! Finds where a path first enters a protection area, or first leaves the workspaces.
//!
//! Lines and planar arcs are solved by equation. Helices, rounded corners and paths under a kinematic
//! are subdivided into chords, with a bound on the error. Neither way samples the path at a fixed
//! step, so a wall cannot slip between two samples, however thin it is.

use arrayvec::ArrayVec;
use glam::DVec3;

use super::area::{AREA_LIMIT, Area, AreaKind, AreaVolume, VolumeIndex};
use super::projection::AreaProjection;
use super::tool_path::ToolPath;
use crate::geometry::{CHORD_ERROR, ChordEnvelope, CutParameters, PlanarSegment, Surfaces};

/// The union of a group's protection areas, or that of its workspaces, grown by a margin.
pub(super) struct AreaUnion<'a> {
    /// The stored areas, which `members` refers to.
    pub areas: &'a [Area],
    /// The group's volumes. Those of the other kind are ignored.
    pub members: &'a [VolumeIndex],
    pub kind: AreaKind,
    /// In mm.
    pub margin: f64,
}

impl AreaUnion<'_> {
    /// The parameter of the first forbidden point on a path whose start is permitted.
    pub fn first_forbidden(&self, path: &impl ToolPath, projection: AreaProjection<'_>) -> Option<f64> {
        // Without areas of this kind nothing is forbidden. That also goes for workspaces.
        self.volumes().next()?;

        if projection.is_linear()
            && let Some(segment) = path.planar_segment(projection.axes)
        {
            return self.first_forbidden_on_segment(&segment);
        }

        let subdivision = Subdivision::new(self, path, projection);
        subdivision.first_forbidden(subdivision.sample(0.0), subdivision.sample(1.0))
    }

    #[inline]
    fn volumes(&self) -> impl Iterator<Item = &AreaVolume> {
        let members = self.members.iter().map(|member| member.look_up(self.areas));
        members.filter(|(area, _)| area.kind == self.kind).map(|(_, volume)| volume)
    }

    /// Whether `point` is in one of the protection areas, or in none of the workspaces.
    #[inline]
    fn forbids(&self, point: DVec3) -> bool {
        let is_inside =
            self.volumes().any(|volume| volume.solid.contains(volume.in_solid_order(point), self.margin));
        match self.kind {
            AreaKind::Protection => is_inside,
            AreaKind::Workspace => !is_inside,
        }
    }

    /// Cuts the segment with all surfaces. The verdict cannot change between two neighbouring cuts, so
    /// the middle of each stretch stands for all of it. Testing that against the whole union lets a
    /// path pass from one workspace into another that overlaps or abuts it.
    fn first_forbidden_on_segment(&self, segment: &PlanarSegment) -> Option<f64> {
        let mut cuts = CutParameters::new();
        for volume in self.volumes() {
            let reordered = segment.reordered(|vector| volume.in_solid_order(vector));
            volume.solid.cut(&reordered, self.margin, &mut cuts);
        }
        cuts.sort_unstable_by(f64::total_cmp);

        // The stretch before the first cut is permitted, because the start is.
        for (index, &from) in cuts.iter().enumerate() {
            let to = cuts.get(index + 1).copied().unwrap_or(1.0);
            if self.forbids(segment.point((from + to) / 2.0)) {
                return Some(from);
            }
        }
        None
    }
}

/// A projected point of the path, with its parameter.
#[derive(Clone, Copy)]
struct PathSample {
    t: f64,
    point: DVec3,
}

/// The search along a path that has no equation.
///
/// If the second derivative of a coordinate is at most `M`, then over a parameter interval `h` it
/// differs from its chord by at most `M · h² / 8`. A stretch whose envelope meets no surface keeps
/// the verdict of its start, and is passed over. Any other is halved, until it is within
/// [`CHORD_ERROR`] of its chord. Then the chord is solved as a line. So the work is spent only where
/// the path comes close to a surface.
struct Subdivision<'a, P> {
    union: &'a AreaUnion<'a>,
    path: &'a P,
    projection: AreaProjection<'a>,
    /// `M` for each of the three coordinates.
    second_derivatives: DVec3,
    /// For each volume of the union, the surfaces that the path can meet at all.
    surfaces: ArrayVec<Surfaces, AREA_LIMIT>,
}

impl<'a, P: ToolPath> Subdivision<'a, P> {
    fn new(union: &'a AreaUnion<'a>, path: &'a P, projection: AreaProjection<'a>) -> Self {
        // A helix that runs along the wall of a cylinder is close to it everywhere, and would need
        // thousands of chords for each revolution. Its circle settles that wall in one step.
        let circle = if projection.is_linear() { path.helix_projection(projection.axes) } else { None };
        let surfaces = union.volumes().map(|volume| match circle {
            Some(circle) => {
                let reordered = circle.reordered(|vector| volume.in_solid_order(vector));
                volume.solid.surfaces_facing_helix(&reordered, union.margin)
            }
            None => Surfaces::All,
        });

        let second_derivatives = projection.second_derivative_bounds(path);
        Self { union, path, projection, second_derivatives, surfaces: surfaces.collect() }
    }

    fn sample(&self, t: f64) -> PathSample {
        PathSample { t, point: self.projection.point_on(self.path, t) }
    }

    /// The first forbidden parameter between two samples, of which `start` is permitted.
    fn first_forbidden(&self, start: PathSample, end: PathSample) -> Option<f64> {
        let deviation = self.second_derivatives * (end.t - start.t).powi(2) / 8.0;
        if !self.may_meet_surface(start.point, end.point, deviation) {
            return None;
        }

        if deviation.max_element() <= CHORD_ERROR {
            let on_chord = self.first_forbidden_on_chord(start.point, end.point)?;
            return Some(start.t + on_chord * (end.t - start.t));
        }

        let middle = self.sample((start.t + end.t) / 2.0);
        self.first_forbidden(start, middle).or_else(|| self.first_forbidden(middle, end))
    }

    /// Whether a path that stays within `deviation` of the chord could meet any of the surfaces.
    fn may_meet_surface(&self, from: DVec3, to: DVec3, deviation: DVec3) -> bool {
        self.union.volumes().zip(&self.surfaces).any(|(volume, &surfaces)| {
            let envelope = ChordEnvelope {
                from: volume.in_solid_order(from),
                to: volume.in_solid_order(to),
                deviation: volume.in_solid_order(deviation),
            };
            volume.solid.may_cut(&envelope, self.union.margin, surfaces)
        })
    }

    /// The first forbidden parameter of the chord itself.
    fn first_forbidden_on_chord(&self, from: DVec3, to: DVec3) -> Option<f64> {
        let between_ends = self.union.first_forbidden_on_segment(&PlanarSegment::Line { from, to });

        // A cut exactly at the end belongs to neither this chord nor the next, so the end is tested too.
        between_ends.or_else(|| self.union.forbids(to).then_some(1.0))
    }
}
