use guardline_plot::{Band, Legend, Panel, Plane, Region, Scene, Signal, Theme, Timeline, svg};

const SIZE: (u32, u32) = (640, 400);
const FIRST_MODE: &str = "#0072B2";

fn plane(shapes: impl IntoIterator<Item = Vec<[f64; 2]>>) -> Scene {
    let regions = shapes.into_iter().map(|corners| Region { step: 1, mode: 0, corners }).collect();
    Scene::Plane(Plane { regions, ..Plane::default() })
}

fn count(scene: &Scene, element: &str, colour: &str) -> usize {
    svg(scene, SIZE, Theme::Light)
        .lines()
        .filter(|line| line.starts_with(element) && line.contains(colour))
        .count()
}

#[test]
fn points_and_segments_stay_visible() {
    let speck = vec![[1.0, 0.0], [1.0 + 1e-9, 0.0], [1.0, 1e-9]];
    let scene = plane([vec![[0.0, 0.0]], speck, vec![[0.0, 1.0], [1.0, 1.0]]]);
    assert_eq!(count(&scene, "<circle", FIRST_MODE), 2);
    assert_eq!(count(&scene, "<polyline", FIRST_MODE), 1);
}

#[test]
fn sets_that_look_the_same_are_drawn_once() {
    let triangles = (0..20_000).map(|k| vec![[0.0, 0.0], [1.0, 0.0], [0.0, 1.0 + 1e-12 * f64::from(k)]]);
    assert_eq!(count(&plane(triangles), "<polyline", FIRST_MODE), 1);
}

#[test]
fn bands_are_joined_only_where_they_overlap() {
    let bands = [[0.0, 2.0], [1.0, 3.0], [5.0, 6.0]].map(|range| Band { step: 0, mode: 0, range }).to_vec();
    let scene = Scene::Timeline(Timeline {
        panels: vec![Panel { bands, ..Panel::default() }],
        ..Timeline::default()
    });
    assert_eq!(count(&scene, "<polyline", FIRST_MODE), 2);
}

#[test]
fn text_stays_text() {
    let name = || "<b>&\0".to_owned();
    let scene = Scene::Timeline(Timeline {
        legend: Legend { title: name(), modes: vec![name()], run: name() },
        panels: vec![Panel { name: name(), ..Panel::default() }],
        signals: vec![Signal { name: name(), values: vec![true] }],
        times: Vec::new(),
    });
    let text = svg(&scene, SIZE, Theme::Dark);
    assert_eq!(text.matches("&lt;b&gt;&amp; ").count(), 5);
    assert!(!text.contains("<b>") && !text.contains('\0'));
}

#[test]
fn any_values_draw_at_any_size() {
    let values = [0.0, 5e-324, 1e-299, -1e308, f64::MAX, f64::INFINITY, f64::NAN];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let panel = Panel {
            bands: vec![Band { step: 9, mode: 99, range: [a, b] }],
            run: vec![a, b],
            ..Panel::default()
        };
        let timeline =
            Timeline { panels: vec![panel], signals: vec![Signal::default()], ..Timeline::default() };
        for scene in [
            Scene::Timeline(timeline),
            plane([vec![[a, b], [b, a]], vec![]]),
            Scene::Timeline(Timeline::default()),
        ] {
            for (width, height) in [(1, 1), (90, 60), (4000, 3000)] {
                let text = svg(&scene, (width, height), Theme::Light);
                assert!(text.starts_with(&format!(r#"<svg width="{width}" height="{height}" "#)));
                assert!(!text.contains("NaN") && !text.contains("inf"), "{a} {b}: {text}");
            }
        }
    }
}
