/* What a Raspberry Pi has among its hwmon chips: the alarm of its supply, and a fan. Writing to the
 * parameter `alarm` gives notice as the real driver does. The module cannot be unloaded. */
#include <linux/hwmon.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static struct device *supply;
static int alarm;

static int set_alarm(const char *text, const struct kernel_param *parameter)
{
    return param_set_int(text, parameter)
               ?: hwmon_notify_event(supply, hwmon_in, hwmon_in_lcrit_alarm, 0);
}

static const struct kernel_param_ops alarm_ops = {.set = set_alarm, .get = param_get_int};
module_param_cb(alarm, &alarm_ops, &alarm, 0644);

static int read_chip(struct device *chip, enum hwmon_sensor_types type, u32 attribute, int channel,
                     long *value)
{
    *value = type == hwmon_fan ? 2400 : alarm;
    return 0;
}

static umode_t for_all(const void *data, enum hwmon_sensor_types type, u32 attribute, int channel)
{
    return 0444;
}

static const struct hwmon_ops ops = {.is_visible = for_all, .read = read_chip};
static const struct hwmon_channel_info *supply_inputs[] = {
    HWMON_CHANNEL_INFO(in, HWMON_I_LCRIT_ALARM), NULL};
static const struct hwmon_channel_info *fan_inputs[] = {HWMON_CHANNEL_INFO(fan, HWMON_F_INPUT),
                                                        NULL};
static const struct hwmon_chip_info supply_chip = {&ops, supply_inputs},
                                    fan_chip = {&ops, fan_inputs};

static int __init pi_init(void)
{
    struct platform_device *pi = platform_device_register_simple("pi", -1, NULL, 0);

    if (IS_ERR(pi))
        return PTR_ERR(pi);
    supply = hwmon_device_register_with_info(&pi->dev, "rpi_volt", NULL, &supply_chip, NULL);
    return PTR_ERR_OR_ZERO(supply)
               ?: PTR_ERR_OR_ZERO(
                      hwmon_device_register_with_info(&pi->dev, "pwmfan", NULL, &fan_chip, NULL));
}

module_init(pi_init);
MODULE_LICENSE("Dual MIT/GPL");
