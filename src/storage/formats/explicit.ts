import { FORMAT_SETTINGS, type FormatSettings } from './settings.ts';

/** Whether the user has given the setting, so that nothing about it is to be worked out from the data. */
export function isExplicit(settings: FormatSettings, name: keyof typeof FORMAT_SETTINGS): boolean {
  return settings[name] !== FORMAT_SETTINGS[name] || settings.explicit?.includes(name) === true;
}
