function step_pwa(script, points)
  % Loads sysStruct from `script`, and prints the next state and the outputs at each point.
  source(script);
  P = sysStruct;
  assert(size([P.xmin, P.xmax]), [numel(P.StateName), 2]);
  assert(size([P.umin, P.umax]), [numel(P.InputName), 2]);
  for point = points'
    values = @(names) reshape(cellfun(@(name) point.values(strcmp(point.names, name)), names), [], 1);
    [x, u] = deal(values(P.StateName), values(P.InputName));
    modes = find(arrayfun(@(i) applies(P, i, x, u), 1:numel(P.A)));
    assert(numel(modes) <= 1, 'regions overlap');
    if isempty(modes)
      printf('step: none\n');
    else
      i = modes;
      next = P.A{i} * x + P.B{i} * u + P.f{i};
      y = P.C{i} * x + P.D{i} * u + P.g{i};
      printf('step:%s\n', sprintf(' %.17g', [next; y]));
    end
  end
end

function inside = applies(P, i, x, u)
  excess = P.guardX{i} * x + P.guardU{i} * u - P.guardC{i};
  inside = all(excess < 0 | (excess == 0 & ~P.data.strict{i}));
end
