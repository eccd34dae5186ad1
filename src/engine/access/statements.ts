import type { AccessStatement } from '../../compiler/syntax/access/ast.ts';
import type { Rows, StatementContext } from '../statements/context.ts';
import { defineEntities, dropEntities } from './define.ts';
import { grant, setRole } from './granting.ts';
import { showAccess } from './showing.ts';

/** Each checks the privileges that it needs, since they depend on the entities as they are when it changes them. */
export function performAccess(context: StatementContext, statement: AccessStatement): Promise<Rows> | Promise<void> {
  switch (statement.kind) {
    case 'defineEntities':
      return defineEntities(context, statement);
    case 'dropEntities':
      return dropEntities(context, statement);
    case 'grant':
      return grant(context, statement);
    case 'setRole':
      return setRole(context, statement);
    case 'showAccess':
      return showAccess(context, statement);
  }
}
