export function acceptForeignSetting(_name: string, _value: unknown): boolean {
  return false;
}
export function foreignSettingNames(): string[] {
  return [];
}
