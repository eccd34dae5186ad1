import { fail } from '../../runtime/errors.ts';
import { errorCode } from '../durable/files.ts';

/** A driver is an optional peer dependency, which is loaded on first use. */
export function loadDriver<Driver>(name: string, load: () => Promise<Driver>): Promise<Driver> {
  return load().catch((error) => {
    if (!/^(ERR_)?MODULE_NOT_FOUND$/.test(String(errorCode(error)))) throw error;
    return fail('SUPPORT_IS_DISABLED', `This needs the package ${name}: run \`npm install ${name}\``);
  });
}
