use guardline_plot::{Camera, Colours, Dimension, Guardline, Halfspace, Marks, Shape, Sight, Space};

fn space(axes: usize, shapes: impl IntoIterator<Item = Vec<[f64; 3]>>) -> Space {
    let shapes = shapes.into_iter().map(|corners| Shape { step: 1, corners, ..Shape::default() }).collect();
    Space::new(vec![Dimension::Real("<b>".into()); axes], Colours::Modes(vec!["<b>".into()]), shapes)
}

fn parse_camera(text: &str) -> Option<Camera> {
    Camera::parse(text, |number| number.parse().ok())
}

fn sight(width: u32, camera: &str) -> Sight {
    Sight { width, camera: parse_camera(camera).unwrap(), ..Sight::default() }
}

#[test]
fn a_drawing_stays_small_however_many_sets_lie_apart() {
    let dots = (0..40_000).map(|k| vec![[f64::from(k % 200), f64::from(k / 200), f64::from(k % 7)]]);
    for axes in [2, 3] {
        let (text, _) = space(axes, dots.clone()).svg(&Marks::default(), sight(900, "1,0,0,35,24"));
        assert!(text.lines().count() < 1200 && text.len() < 500_000, "{} lines", text.lines().count());
    }
}

#[test]
fn any_values_draw_at_any_size_and_from_any_side() {
    let values = [0.0, 5e-324, 1.0, -1e308, f64::MAX, f64::INFINITY, f64::NAN];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let side = Halfspace { normal: [a, 1.0, 0.0], bound: b };
        let guardlines = vec![Guardline { name: "<b>".into(), side, mode: None }];
        let marks =
            Marks { guardlines, target: vec![vec![side]], run: vec![[b, a, 0.0]], ..Marks::default() };
        for (axes, count) in [(2, 0), (2, 1), (2, 130), (3, 1), (3, 410)] {
            let space = space(axes, vec![vec![[a, b, 0.0], [b, a, a], [0.0; 3]]; count]);
            for sight in [sight(1, "1,0,0,0,0"), sight(90, "1e9,-9,9,90,900"), sight(700, "3,0,0,200,30")] {
                let (text, _) = space.svg(&marks, sight);
                assert!(!["NaN", "inf", "<b>"].iter().any(|bad| text.contains(bad)), "{a} {b}: {text}");
            }
        }
    }
}

#[test]
fn a_camera_is_read_from_what_links_have_carried() {
    let camera = Camera { zoom: 2.0, centre: [0.125, -0.25], turn: [300.0, 45.5] };
    assert_eq!(parse_camera("2.0000,0.12500000,-0.25000000,300.00,45.50"), Some(camera));
    assert_eq!(parse_camera(&camera.to_string()), Some(camera));
    assert_eq!(["", "1,0,0,0", "1,0,0,0,NaN", "1,0,0,0,0,0"].map(parse_camera), [None; 4]);
}
