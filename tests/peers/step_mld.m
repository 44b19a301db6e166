function step_mld(script, points)
  % Loads the struct S from `script`, and prints the next state and the outputs at each point.
  source(script);
  check_matrices(S);
  check_tables(S);
  for point = points'
    [x, u] = deal(zeros(S.nx, 1), zeros(S.nu, 1));
    [low, high] = deal([S.dl; S.zl], [S.du; S.zu]);
    for at = 1:numel(point.names)
      entry = lookup_symbol(S, point.names{at});
      value = point.values(at);
      switch entry.kind
        case 'x', x(entry.index + (entry.type == 'b') * S.nxr) = value;
        case 'u', u(entry.index + (entry.type == 'b') * S.nur) = value;
        otherwise
          column = entry.index + (entry.kind == 'z') * S.nd;
          [low(column), high(column)] = deal(value);
      end
    end
    [found, w] = solve(S, S.E1 * u + S.E4 * x + S.E5, low, high);
    if found
      next = S.A * x + S.B1 * u + [S.B2, S.B3] * w + S.B5;
      y = S.C * x + S.D1 * u + [S.D2, S.D3] * w + S.D5;
      printf('step:%s\n', sprintf(' %.17g', [next; y]));
    else
      printf('step: none\n');
    end
  end
end

function [found, w] = solve(S, bound, low, high)
  % GLPK takes no empty problem, so there is always one more row and one more column.
  count = S.nd + S.nz;
  rows = [S.E2, S.E3, zeros(S.ne, 1); zeros(1, count), 1];
  kinds = [repmat('I', 1, S.nd), repmat('C', 1, S.nz + 1)];
  % Its presolver rounds bounds far too coarsely for rows with an epsilon.
  options = struct('msglev', 0, 'presol', 0, 'tolint', 1e-10, 'tolbnd', 1e-10);
  [w, ~, fault, extra] = glpk(zeros(count + 1, 1), rows, [bound; 0], [low; 0], [high; 0], ...
                              repmat('U', 1, S.ne + 1), kinds, 1, options);
  found = fault == 0 && extra.status == 5;
  w = reshape(w(1:count), count, 1);
end

function entry = lookup_symbol(S, name)
  entry = S.symtable{cellfun(@(symbol) strcmp(symbol.name, name), S.symtable)};
end

function check_matrices(S)
  assert([S.MLDisvalid, S.MLDstructver, S.MLDsymtable, S.MLDrowinfo], [1, 2, 1, 1]);
  assert([S.nx, S.nu, S.ny], [S.nxr + S.nxb, S.nur + S.nub, S.nyr + S.nyb]);
  assert({S.A, S.B1}, {[S.Arr, S.Arb; S.Abr, S.Abb], [S.B1rr, S.B1rb; S.B1br, S.B1bb]});
  assert({S.C, S.D1}, {[S.Crr, S.Crb; S.Cbr, S.Cbb], [S.D1rr, S.D1rb; S.D1br, S.D1bb]});
  assert({S.B2, S.B3, S.B5}, {[S.B2rb; S.B2bb], [S.B3rr; S.B3br], [S.B5r; S.B5b]});
  assert({S.D2, S.D3, S.D5}, {[S.D2rb; S.D2bb], [S.D3rr; S.D3br], [S.D5r; S.D5b]});
  assert({size(S.Arb), size(S.B1br), size(S.Cbr)}, {[S.nxr, S.nxb], [S.nxb, S.nur], [S.nyb, S.nxr]});
  assert(size([S.E1, S.E2, S.E3, S.E4, S.E5]), [S.ne, S.nu + S.nd + S.nz + S.nx + 1]);
  for letter = 'xuydz'
    [low, high] = deal(S.([letter, 'l']), S.([letter, 'u']));
    assert(size([low, high]), [S.(['n', letter]), 2]);
    assert(all(low <= high));
  end
end

function check_tables(S)
  names = cellfun(@(symbol) symbol.name, S.symtable, 'UniformOutput', false);
  assert(names, unique([names, {'pi', 'MLD_epsilon'}]));
  kinds = cellfun(@(symbol) symbol.kind, S.symtable);
  assert(sum(kinds' == 'xuydz'), [S.nx, S.nu, S.ny, S.nd, S.nz]);
  for symbol = S.symtable
    assert(isfield(symbol{1}, {'type', 'line_of_declaration', 'line_of_first_use', 'computable_order'}));
    if symbol{1}.kind == 'p'
      assert(isfinite(symbol{1}.value));
    else
      assert(isfield(symbol{1}, {'index', 'defined', 'min', 'max', 'min_computed', 'max_computed'}));
    end
  end
  info = S.rowinfo;
  assert([numel(info.state_upd), numel(info.output), numel(info.ineq)], [S.nx, S.ny, S.ne]);
  for row = [info.state_upd, info.output, info.ineq]
    assert(isfield(row{1}, {'section', 'item_type', 'group', 'subgroup', 'subindex', 'source', 'sourceline', 'human'}));
    assert(ismember([{row{1}.defines}, row{1}.depends], [names, {'NONE'}]));
    if strcmp(row{1}.item_type, 'AD')
      assert(row{1}.aff_min <= row{1}.aff_max && isfield(row{1}, 'aff_eps'));
    elseif strcmp(row{1}.item_type, 'DA')
      assert(row{1}.then_min <= row{1}.then_max && row{1}.else_min <= row{1}.else_max);
    end
  end
end
